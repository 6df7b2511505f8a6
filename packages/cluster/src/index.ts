export { redactUrl } from "./address.ts";
export { type ClusterExecutor, type CoordinatorOptions, clusterExecutor } from "./cluster-executor.ts";
export type { ClusterOptions } from "./options.ts";
export { type ClusterWorker, startWorker, type WorkerOptions } from "./start-worker.ts";
export type { TaskStatistics } from "./statistics.ts";
