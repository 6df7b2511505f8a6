/** What the builder records and the printers read: one operation per statement, each result in a local of its own. */

export type ValueType = "int" | "float" | "vector" | "condition" | "mask" | "floats" | "ints";

export interface Local {
  readonly id: number;
  readonly type: ValueType;
}

export type Operator =
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "rem"
  | "min"
  | "max"
  | "neg"
  | "abs"
  | "sqrt"
  | "lt"
  | "le"
  | "eq"
  | "and"
  | "or"
  | "not"
  | "select"
  | "splat"
  | "sum"
  | "toFloat"
  | "toInt"
  | "copy";

/** Element `index + offset` of an array. The constant is kept apart because WebAssembly cannot fold it itself. */
export interface Address {
  readonly array: Local;
  readonly index?: Local;
  readonly offset: number;
}

export type Statement =
  | { kind: "constant"; target: Local; values: readonly number[] }
  | { kind: "operation"; target: Local; operator: Operator; operands: readonly Local[] }
  | { kind: "shuffle"; target: Local; first: Local; second: Local; lanes: readonly number[] }
  | { kind: "pointer" | "load"; target: Local; address: Address }
  | { kind: "store"; value: Local; address: Address; streaming: boolean }
  | { kind: "prefetch"; address: Address }
  | { kind: "while"; test: Statement[]; condition: Local; body: Statement[] }
  | { kind: "if"; condition: Local; body: Statement[]; otherwise: Statement[] }
  | { kind: "call"; callee: number; operands: readonly Local[] };

export interface Routine {
  readonly parameters: readonly Local[];
  readonly locals: readonly Local[];
  readonly body: readonly Statement[];
}

/** A kernel's routines, each after those that it calls; the last is the entry point. */
export type Program = readonly Routine[];

/** The vector unit that a kernel is printed for. */
export interface Target {
  /** Floats in a vector: 4, 8 or 16. */
  readonly lanes: number;
  /** Vector registers, for sizing a block of accumulators. */
  readonly registers: number;
}
