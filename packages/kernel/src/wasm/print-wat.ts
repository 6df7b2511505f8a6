import type { Address, Local, Operator, Program, Routine, Statement, ValueType } from "../program.ts";
import { GUARD, MAXIMUM_PAGES } from "./memory.ts";

const watTypes: Record<ValueType, string> = {
  int: "i32",
  float: "f32",
  vector: "v128",
  condition: "i32",
  mask: "v128",
  floats: "i32",
  ints: "i32",
};

type Forms = Partial<Record<Operator, (a: string, b: string, c: string) => string>>;

const instruction =
  (name: string) =>
  (...operands: string[]): string =>
    `(${name} ${operands.join(" ")})`;

const named = (prefix: string, operators: Operator[], suffix = ""): Forms =>
  Object.fromEntries(operators.map((operator) => [operator, instruction(`${prefix}.${operator}${suffix}`)]));

const real: Operator[] = ["add", "sub", "mul", "div", "neg", "abs", "sqrt", "lt", "le", "eq"];
const lane = (a: string, i: number): string => `(f32x4.extract_lane ${i} ${a})`;

/** By the type of the first operand. */
const forms: Partial<Record<ValueType, Forms>> = {
  int: {
    ...named("i32", ["add", "sub", "mul", "eq"]),
    ...named("i32", ["div", "rem", "lt", "le"], "_s"),
    min: (a, b) => `(select ${a} ${b} (i32.lt_s ${a} ${b}))`,
    max: (a, b) => `(select ${a} ${b} (i32.gt_s ${a} ${b}))`,
    toFloat: instruction("f32.convert_i32_s"),
  },
  float: {
    ...named("f32", [...real, "min", "max"]),
    splat: instruction("f32x4.splat"),
    toInt: instruction("i32.trunc_sat_f32_s"),
  },
  vector: {
    ...named("f32x4", real),
    min: (a, b) => `(f32x4.pmin ${b} ${a})`,
    max: (a, b) => `(f32x4.pmax ${b} ${a})`,
    sum: (a) => `(f32.add (f32.add ${lane(a, 0)} ${lane(a, 2)}) (f32.add ${lane(a, 1)} ${lane(a, 3)}))`,
  },
  condition: {
    ...named("i32", ["and", "or"]),
    not: instruction("i32.eqz"),
    select: (a, b, c) => `(select ${b} ${c} ${a})`,
  },
  mask: { ...named("v128", ["and", "or", "not"]), select: (a, b, c) => `(v128.bitselect ${b} ${c} ${a})` },
};

const get = (local: Local): string => `(local.get ${local.id})`;
const set = (local: Local, value: string): string => `(local.set ${local.id} ${value})`;

function pointer({ array, index }: Address, bytes: number): string {
  const base = index ? `(i32.add ${get(array)} (i32.shl ${get(index)} (i32.const 2)))` : get(array);
  return bytes === 0 ? base : `(i32.add ${base} (i32.const ${bytes}))`;
}

/**
 * An instruction's own offset is free but cannot be negative, and the address that it is added to must not wrap.
 * Neighbouring elements therefore share an address that lies a little below them all, which the guard keeps in range.
 */
function access(address: Address): string {
  const bytes = 4 * address.offset;
  const reach = GUARD / 2;
  const anchor = Math.floor((bytes + reach / 2) / reach) * reach - reach / 2;
  return `offset=${bytes - anchor} align=4 ${pointer(address, anchor)}`;
}

function constant(type: ValueType, values: readonly number[]): string {
  const numbers = type === "int" ? values : values.map(Math.fround);
  if (type !== "vector") return `(${watTypes[type]}.const ${numbers[0]})`;
  return `(v128.const f32x4 ${[0, 1, 2, 3].map((i) => numbers[i % numbers.length]).join(" ")})`;
}

function operation(operator: Operator, operands: readonly Local[]): string {
  if (operator === "copy") return get(operands[0]);
  const form = forms[operands[0].type]?.[operator];
  if (!form) throw new TypeError(`A kernel applies ${operator} to a value of type ${operands[0].type}`);
  return form(...(operands.map(get) as [string, string, string]));
}

function statement(s: Statement): string {
  switch (s.kind) {
    case "constant":
      return set(s.target, constant(s.target.type, s.values));
    case "operation":
      return set(s.target, operation(s.operator, s.operands));
    case "shuffle": {
      const bytes = s.lanes.flatMap((source) => [0, 1, 2, 3].map((byte) => 4 * source + byte));
      return set(s.target, `(i8x16.shuffle ${bytes.join(" ")} ${get(s.first)} ${get(s.second)})`);
    }
    case "pointer":
      return set(s.target, pointer(s.address, 4 * s.address.offset));
    case "load":
      return set(s.target, `(${watTypes[s.target.type]}.load ${access(s.address)})`);
    case "store":
      return `(${watTypes[s.value.type]}.store ${access(s.address)} ${get(s.value)})`;
    case "prefetch":
      return "";
    case "while":
      return `(loop ${block(s.test)} (if ${get(s.condition)} (then ${block(s.body)} (br 1))))`;
    case "if":
      return `(if ${get(s.condition)} (then ${block(s.body)}) (else ${block(s.otherwise)}))`;
    case "call":
      return `(call ${s.callee} ${s.operands.map(get).join(" ")})`;
  }
}

const block = (statements: readonly Statement[]): string => statements.map(statement).join("\n");
const types = (locals: readonly Local[]): string => locals.map(({ type }) => watTypes[type]).join(" ");

const routine = ({ parameters, locals, body }: Routine): string =>
  `(func (param ${types(parameters)}) (local ${types(locals)})\n${block(body)})`;

/** The program as WebAssembly text. It imports `kernel.memory` and exports `run`. */
export function printWat(program: Program, shared: boolean): string {
  const memory = `(import "kernel" "memory" (memory 1 ${shared ? `${MAXIMUM_PAGES} shared` : ""}))`;
  return `(module ${memory}\n${program.map(routine).join("\n")}\n(export "run" (func ${program.length - 1})))`;
}
