export type { AdjointOptions, AdjointResult } from "./adjoint.ts";
export type { Cost, Estimate } from "./estimate.ts";
export type { SchemeOptions, TimeSolverOptions } from "./options.ts";
export { spacingFor } from "./spacing-for.ts";
export { createTimeSolver, type Forward, type Snapshot, type TimeSolver } from "./time-solver.ts";
