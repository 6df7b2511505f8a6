export type { AdjointOptions, AdjointResult } from "./adjoint.ts";
export { type Cost, type Estimate, estimateTimeSolver } from "./estimate.ts";
export { highestFrequency } from "./highest-frequency.ts";
export type { SchemeOptions, SolverSettings, TimeSolverOptions } from "./options.ts";
export { spacingFor } from "./spacing-for.ts";
export { createTimeSolver, type Forward, type Snapshot, type TimeSolver } from "./time-solver.ts";
