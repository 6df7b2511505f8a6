import { ByteCache, type CacheOptions } from "./byte-cache.ts";
import type { Executor, Task } from "./executor.ts";
import { sizeOf, trimViews } from "./plain-data.ts";
import { share, splitInput } from "./shared.ts";
import { workerState } from "./worker-state.ts";

/** Milliseconds of work after which timers, signals and redraws get a turn. */
const PAUSE_AFTER = 100;

/** Node's `setImmediate` does not put the thread to sleep. */
const nextTurn: (callback: (value: unknown) => void) => unknown = Reflect.get(globalThis, "setImmediate") ?? setTimeout;

/** Runs tasks in the calling thread, one at a time, each when its output is asked for. */
export function inlineExecutor(options: CacheOptions = {}): Executor {
  const cache = new ByteCache<unknown>(options);
  let state: ReturnType<typeof workerState> | undefined = workerState();
  let previous: Promise<unknown> = Promise.resolve();
  let paused = performance.now();

  async function run<Input extends object, Output>(task: Task<Input, Output>, input: object): Promise<Output> {
    if (performance.now() - paused > PAUSE_AFTER) {
      await new Promise((resolve) => nextTurn(resolve));
      paused = performance.now();
    }
    if (!state) throw new Error("The executor is closed.");
    const { values, handles } = splitInput(input);
    for (const [property, { sharedId, load }] of handles) {
      if (!cache.has(sharedId)) {
        const value = load();
        cache.set(sharedId, value, sizeOf(value));
      }
      values[property] = cache.get(sharedId);
    }
    cache.evict(handles.map(([, handle]) => handle.sharedId));
    // A copy, as from any other worker: the task may return a view of memory that the next task overwrites.
    const { value, transfer } = trimViews(await task.run(values as Input, state));
    return structuredClone(value, { transfer });
  }

  return {
    workers: 1,
    sharesMemory: true,
    share,
    release: ({ sharedId }) => void cache.delete(sharedId),
    async *map(task, inputs) {
      for (const input of inputs) {
        const output = previous.then(() => run(task, input));
        previous = output.catch(() => {});
        yield output;
      }
    },
    async close() {
      state = undefined;
      cache.clear();
    },
  };
}
