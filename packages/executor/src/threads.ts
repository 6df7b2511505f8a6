import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { parentPort, Worker, type WorkerOptions } from "node:worker_threads";
import type { Executor, Task } from "./executor.ts";
import { type PoolOptions, pool } from "./pool.ts";
import type { Connect } from "./protocol.ts";
import { serve } from "./serve.ts";

export interface ThreadOptions extends PoolOptions {
  /** The module that calls `serveTasks`. */
  worker: URL | string;
  /** Passed to each `Worker` of node:worker_threads: `workerData`, `resourceLimits`, `env` and so on. */
  workerOptions?: WorkerOptions;
}

/** Runs tasks in Node threads, which start on first use and do not keep the process alive while they are idle. */
export function threadExecutor({ worker, workers, workerOptions, ...options }: ThreadOptions): Executor {
  const entry = typeof worker !== "string" ? worker : worker.startsWith("file:") ? new URL(worker) : resolve(worker);
  const connect: Connect = (onReply, onDeath) => {
    const thread = new Worker(entry, workerOptions);
    thread.on("message", onReply).on("messageerror", onDeath);
    thread.on("error", (error: unknown) => onDeath(error instanceof Error ? error : new Error(String(error))));
    const exited = (code: number): string =>
      `it exited with code ${code}.${code === 0 ? ` Does ${worker} call serveTasks?` : ""}`;
    thread.on("exit", (code) => onDeath(new Error(exited(code))));
    return {
      postMessage: (request) => thread.postMessage(request),
      keepAlive: (busy) => (busy ? thread.ref() : thread.unref()),
      terminate: () => thread.terminate(),
    };
  };
  const cores = availableParallelism();
  // A thread that spins must have a core to itself.
  return pool(connect, workers ?? cores, { sharesMemory: true, bursts: (workers ?? cores) <= cores }, options);
}

/** Call this once in a thread's module, with every task that it may be asked to run. */
export function serveTasks(tasks: readonly Task<never, unknown>[]): void {
  if (!parentPort) throw new RangeError("serveTasks belongs in the module that threadExecutor is given as `worker`.");
  parentPort.on("message", serve(tasks, parentPort)).on("messageerror", (error) => {
    throw error;
  });
}
