export type { Executor, Sendable, Shared, Task, WorkerState } from "./executor.ts";
