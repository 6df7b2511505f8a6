import { type Executor, webWorkerExecutor } from "@ewald/executor";

/** Workers that share no memory each factor the model, so more of them gain little and cost memory. */
const MOST_WORKERS = 4;

/** In bytes: about what a browser lets one tab have. */
const MAX_MEMORY = 2e9;

/** Its workers are this worker's children, and end with it. */
export function allCores(): { executor: Executor; maxMemory: number } {
  const executor = webWorkerExecutor({
    create: () => new Worker(new URL("../../workers/task-worker.ts", import.meta.url), { type: "module" }),
    workers: Math.min(navigator.hardwareConcurrency, MOST_WORKERS),
  });
  return { executor, maxMemory: MAX_MEMORY };
}
