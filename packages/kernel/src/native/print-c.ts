import type { Address, Local, Operator, Program, Routine, Statement, ValueType } from "../program.ts";
import { prelude } from "./prelude.ts";

export const cTypes: Record<ValueType, string> = {
  int: "intptr_t",
  float: "float",
  vector: "vector",
  condition: "int",
  mask: "mask",
  floats: "float *",
  ints: "int32_t *",
};

type Forms = Partial<Record<Operator, (a: string, b: string, c: string) => string>>;

const scalarForms: Required<Forms> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  rem: (a, b) => `${a} % ${b}`,
  min: (a, b) => `${a} < ${b} ? ${a} : ${b}`,
  max: (a, b) => `${a} > ${b} ? ${a} : ${b}`,
  neg: (a) => `-${a}`,
  abs: (a) => `__builtin_fabsf(${a})`,
  sqrt: (a) => `__builtin_sqrtf(${a})`,
  lt: (a, b) => `${a} < ${b}`,
  le: (a, b) => `${a} <= ${b}`,
  eq: (a, b) => `${a} == ${b}`,
  and: (a, b) => `${a} & ${b}`,
  or: (a, b) => `${a} | ${b}`,
  not: (a) => `${a} == 0`,
  select: (a, b, c) => `${a} ? ${b} : ${c}`,
  splat: (a) => `splat(${a})`,
  sum: (a) => `total(${a})`,
  toFloat: (a) => `(float)${a}`,
  toInt: (a) => `(int32_t)${a}`,
  copy: (a) => a,
};

const vectorForms: Forms = {
  min: (a, b) => `least(${a}, ${b})`,
  max: (a, b) => `most(${a}, ${b})`,
  abs: (a) => `(vector)((mask)${a} & 0x7fffffff)`,
  sqrt: (a) => `root(${a})`,
  select: (a, b, c) => `choose(${a}, ${b}, ${c})`,
};

const name = (local: Local): string => `v${local.id}`;
const float = (value: number): string => `${Math.fround(value).toExponential(9)}f`;
const pointer = ({ array, index, offset }: Address): string =>
  `(${name(array)} + ${index ? `${name(index)} + ` : ""}${offset})`;
const element = (type: ValueType, address: Address): string =>
  `*${type === "vector" ? "(vector *)" : ""}${pointer(address)}`;

function constant(type: ValueType, values: readonly number[]): string {
  if (type === "int") return String(values[0]);
  if (type === "float") return float(values[0]);
  return values.length === 1 ? `splat(${float(values[0])})` : `(vector){${values.map(float)}}`;
}

/** Where values came from, for as long as memory is sure to hold them still. */
type Loaded = Map<Local, Address>;

/** Eight successive lanes of two loaded vectors have a second form, which reads the middle two halves again. */
function shuffle(first: Local, second: Local, lanes: readonly number[], loaded: Loaded): string {
  const whole = `SHUFFLE(${name(first)}, ${name(second)}, ${lanes})`;
  const [from, to, [shift]] = [loaded.get(first), loaded.get(second), lanes];
  if (!from || !to || lanes.length !== 8 || shift === 8 || lanes.some((lane, i) => lane !== shift + i)) return whole;
  const middle = `halves(${pointer(from)} + 4, ${pointer(to)})`;
  const sources = shift < 4 ? [name(first), middle] : [middle, name(second)];
  const within = lanes.map((_, i) => i + (shift % 4) + ((i % 4) + (shift % 4) < 4 ? 0 : 4));
  return `SHIFT(${whole}, SHUFFLE(${sources}, ${within}))`;
}

function statement(s: Statement, loaded: Loaded): string {
  switch (s.kind) {
    case "constant":
      return `${name(s.target)} = ${constant(s.target.type, s.values)};`;
    case "operation": {
      const [a, b, c] = s.operands.map(name);
      const form = (s.target.type === "vector" && vectorForms[s.operator]) || scalarForms[s.operator];
      return `${name(s.target)} = ${form(a, b, c)};`;
    }
    case "shuffle":
      return `${name(s.target)} = ${shuffle(s.first, s.second, s.lanes, loaded)};`;
    case "pointer":
      return `${name(s.target)} = ${pointer(s.address)};`;
    case "load":
      return `${name(s.target)} = ${element(s.target.type, s.address)};`;
    case "store":
      if (s.streaming) return `stream(${pointer(s.address)}, ${name(s.value)});`;
      return `${element(s.value.type, s.address)} = ${name(s.value)};`;
    case "prefetch":
      return `__builtin_prefetch(${pointer(s.address)});`;
    case "while":
      return `for (;;) {\n${block(s.test)}if (!${name(s.condition)}) break;\n${block(s.body)}}`;
    case "if":
      return `if (${name(s.condition)}) {\n${block(s.body)}} else {\n${block(s.otherwise)}}`;
    case "call":
      return `routine${s.callee}(${s.operands.map(name)});`;
  }
}

function block(statements: readonly Statement[]): string {
  const loaded: Loaded = new Map();
  let text = "";
  for (const s of statements) {
    text += `${statement(s, loaded)}\n`;
    if (s.kind === "load") loaded.set(s.target, s.address);
    if (s.kind === "store" || s.kind === "while" || s.kind === "if" || s.kind === "call") loaded.clear();
  }
  return text;
}

const declare = (local: Local): string => `${cTypes[local.type]} ${name(local)}`;

function routine({ parameters, locals, body }: Routine, index: number): string {
  const declarations = locals.map((local) => `${declare(local)};\n`).join("");
  return `static __attribute__((noinline)) void routine${index}(${parameters.map(declare)}) {\n${declarations}${block(body)}}\n`;
}

/** The program as C with vector extensions. Its one external function is `run`. */
export function printC(program: Program, lanes: number): string {
  const last = program.length - 1;
  const { parameters } = program[last];
  const entry = `void run(${parameters.map(declare)}) { ENTER; routine${last}(${parameters.map(name)}); LEAVE; }\n`;
  return prelude(lanes) + program.map(routine).join("") + entry;
}
