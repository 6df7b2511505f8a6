import type { Executor, Task } from "./executor.ts";
import { type PoolOptions, pool } from "./pool.ts";
import type { Connect, Port, Reply } from "./protocol.ts";
import { serve } from "./serve.ts";

/** `Worker`, named so that these types also load in a Node project that has none of the DOM's. */
type WebWorker = typeof globalThis extends { Worker: { prototype: infer Instance } } ? Instance : never;

export interface WebWorkerOptions extends PoolOptions {
  /** Starts a worker whose module calls `serveTasks`. Bundlers look for `new Worker(new URL(...))` in your code. */
  create: () => WebWorker;
}

/** Runs tasks in Web Workers. They share memory only in a cross-origin isolated page. */
export function webWorkerExecutor({ create, workers, ...options }: WebWorkerOptions): Executor {
  const connect: Connect = (onReply, onDeath) => {
    const worker = create();
    worker.addEventListener("message", ({ data }) => onReply(data));
    worker.addEventListener("messageerror", () => onDeath(new Error("its reply could not be read.")));
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      onDeath(new Error(event.message || "its script could not be loaded."));
    });
    return worker;
  };
  const abilities = { sharesMemory: globalThis.crossOriginIsolated === true, bursts: false };
  return pool(connect, workers ?? navigator.hardwareConcurrency, abilities, options);
}

/** Call this once in a Web Worker's module, with every task that it may be asked to run. */
export function serveTasks(tasks: readonly Task<never, unknown>[]): void {
  if (typeof postMessage !== "function")
    throw new RangeError("This serveTasks is for Web Workers. In a Node thread, import it from @ewald/executor/node.");
  const listener = serve(tasks, globalThis as unknown as Port<Reply>);
  addEventListener("message", ({ data }) => listener(data));
  addEventListener("messageerror", () => {
    throw new Error("a request could not be read.");
  });
}
