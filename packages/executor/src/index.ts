export { ByteCache, type CacheOptions } from "./byte-cache.ts";
export type { Executor, Sendable, Shared, Task, WorkerState } from "./executor.ts";
export { inlineExecutor } from "./inline-executor.ts";
export { mapInOrder, type Submission } from "./map-in-order.ts";
export { type PackedError, packError, unpackError } from "./packed-error.ts";
export { type Handle, share, splitInput } from "./shared.ts";
export { serveTasks, type WebWorkerOptions, webWorkerExecutor } from "./web-worker.ts";
