export type { Floats, Ints } from "./arrays.ts";
export type { Backend, BackendChoice, BackendName, Memory } from "./backend.ts";
export type { Builder, Variable } from "./builder.ts";
export { type Arguments, defineKernel, type Kernel, type Operands, type Signature } from "./kernel.ts";
export type { Condition, Float, FloatLike, Int, IntLike, Mask, Vector, VectorLike } from "./values.ts";
export { type Arrays, allocate, attach, bytesOf, type Layout, type Workspace } from "./workspace.ts";
