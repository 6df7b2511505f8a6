export type { CacheOptions } from "./byte-cache.ts";
export type { Executor, Sendable, Shared, Task, WorkerState } from "./executor.ts";
export { inlineExecutor } from "./inline-executor.ts";
export { serveTasks, type WebWorkerOptions, webWorkerExecutor } from "./web-worker.ts";
