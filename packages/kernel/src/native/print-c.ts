import type { Address, Local, Operator, Program, Routine, Statement, ValueType } from "../program.ts";

export const cTypes: Record<ValueType, string> = {
  int: "intptr_t",
  float: "float",
  vector: "vector",
  condition: "int",
  mask: "mask",
  floats: "float *",
  ints: "int32_t *",
};

/** Subnormal numbers, which fill the grid ahead of a wavefront, are flushed to zero while a kernel runs. */
const prelude = (lanes: number): string => `#include <stdint.h>
typedef float vector __attribute__((vector_size(${4 * lanes}), aligned(4)));
typedef int32_t mask __attribute__((vector_size(${4 * lanes}), aligned(4)));
#define INLINE static inline __attribute__((always_inline))
#define EACH_LANE for (int i = 0; i < ${lanes}; i++)
#if defined(__clang__)
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (mask){__VA_ARGS__})
#endif
INLINE vector splat(float x) { return (vector){${Array(lanes).fill("x")}}; }
INLINE vector choose(mask m, vector a, vector b) { return (vector)((m & (mask)a) | (~m & (mask)b)); }
INLINE float total(vector a) {${halvings(lanes)} return a[0]; }
#if defined(__x86_64__)
#define ENTER uint32_t saved = __builtin_ia32_stmxcsr(); __builtin_ia32_ldmxcsr(saved | 0x8040)
#define LEAVE __builtin_ia32_sfence(); __builtin_ia32_ldmxcsr(saved)
#define BINARY(name, op) INLINE vector name(vector a, vector b) { __asm__(op : "+v"(a) : "v"(b)); return a; }
${x86(lanes)}
#else
#if defined(__aarch64__)
#define ENTER uint64_t saved; __asm__ volatile("mrs %0, fpcr" : "=r"(saved)); __asm__ volatile("msr fpcr, %0" :: "r"(saved | 1 << 24))
#define LEAVE __asm__ volatile("msr fpcr, %0" :: "r"(saved))
#else
#define ENTER
#define LEAVE
#endif
INLINE vector least(vector a, vector b) { return choose(a < b, a, b); }
INLINE vector most(vector a, vector b) { return choose(a > b, a, b); }
INLINE vector root(vector a) { EACH_LANE a[i] = __builtin_sqrtf(a[i]); return a; }
INLINE void stream(float *p, vector a) { *(vector *)p = a; }
#endif
`;

/** Single instructions that vector extensions cannot name; immintrin.h would triple the time to compile. */
function x86(lanes: number): string {
  const [v, sources] = lanes > 4 ? ["v", "%1, %0, %0"] : ["", "%1, %0"];
  return `BINARY(least, "${v}minps ${sources}")
BINARY(most, "${v}maxps ${sources}")
INLINE vector root(vector a) { __asm__("${v}sqrtps %0, %0" : "+v"(a)); return a; }
INLINE void stream(float *p, vector a) { __asm__("${v}movntps %1, %0" : "=m"(*(vector *)p) : "v"(a)); }`;
}

function halvings(lanes: number): string {
  let steps = "";
  for (let half = lanes / 2; half >= 1; half /= 2)
    steps += ` a += SHUFFLE(a, a, ${Array.from({ length: lanes }, (_, lane) => lane ^ half)});`;
  return steps;
}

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

function statement(s: Statement): string {
  switch (s.kind) {
    case "constant":
      return `${name(s.target)} = ${constant(s.target.type, s.values)};`;
    case "operation": {
      const [a, b, c] = s.operands.map(name);
      const form = (s.target.type === "vector" && vectorForms[s.operator]) || scalarForms[s.operator];
      return `${name(s.target)} = ${form(a, b, c)};`;
    }
    case "shuffle":
      return `${name(s.target)} = SHUFFLE(${name(s.first)}, ${name(s.second)}, ${s.lanes});`;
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

const block = (statements: readonly Statement[]): string => statements.map((s) => `${statement(s)}\n`).join("");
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
