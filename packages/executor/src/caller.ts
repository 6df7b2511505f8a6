import { ByteCache, type CacheOptions } from "./byte-cache.ts";
import type { Task } from "./executor.ts";
import { sizeOf } from "./plain-data.ts";
import { splitInput } from "./shared.ts";
import { workerState } from "./worker-state.ts";

/** Milliseconds of work after which timers, signals and redraws get a turn. */
const PAUSE_AFTER = 100;

/** Node's `setImmediate` does not put the thread to sleep. */
const nextTurn: (callback: (value: unknown) => void) => unknown = Reflect.get(globalThis, "setImmediate") ?? setTimeout;

/** The calling thread as a worker. */
export class Caller {
  readonly #held: ByteCache<unknown>;
  #state: ReturnType<typeof workerState> | undefined = workerState();
  #paused = performance.now();

  constructor(options: CacheOptions) {
    this.#held = new ByteCache(options);
  }

  /** Lets the event loop turn, if that is due. */
  async pause(): Promise<void> {
    if (performance.now() - this.#paused < PAUSE_AFTER) return;
    await new Promise((resolve) => nextTurn(resolve));
    this.#paused = performance.now();
  }

  run<Input extends object, Output>(task: Task<Input, Output>, input: object): Output | Promise<Output> {
    if (!this.#state) throw new Error("The executor is closed.");
    const { values, handles } = splitInput(input);
    for (const [property, { sharedId, load }] of handles) {
      if (!this.#held.has(sharedId)) {
        const value = load();
        this.#held.set(sharedId, value, sizeOf(value));
      }
      values[property] = this.#held.get(sharedId);
    }
    this.#held.evict(handles.map(([, handle]) => handle.sharedId));
    return task.run(values as Input, this.#state);
  }

  forget(id: string): void {
    this.#held.delete(id);
  }

  close(): void {
    this.#state = undefined;
    this.#held.clear();
  }
}
