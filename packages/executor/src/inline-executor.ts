import type { CacheOptions } from "./byte-cache.ts";
import { Caller } from "./caller.ts";
import type { Executor, Task } from "./executor.ts";
import { trimViews } from "./plain-data.ts";
import { share } from "./shared.ts";

/** Runs tasks in the calling thread, one at a time, each when its output is asked for. */
export function inlineExecutor(options: CacheOptions = {}): Executor {
  const caller = new Caller(options);
  let previous: Promise<unknown> = Promise.resolve();

  async function run<Input extends object, Output>(task: Task<Input, Output>, input: object): Promise<Output> {
    await caller.pause();
    // A copy, as from any other worker: the task may return a view of memory that the next task overwrites.
    return structuredClone(trimViews(await caller.run(task, input)));
  }

  return {
    workers: 1,
    sharesMemory: true,
    share,
    release: ({ sharedId }) => caller.forget(sharedId),
    async *map(task, inputs) {
      for (const input of inputs) {
        const output = previous.then(() => run(task, input));
        previous = output.catch(() => {});
        yield output;
      }
    },
    close: async () => caller.close(),
  };
}
