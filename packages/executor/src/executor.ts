/** Work that a worker can do. Only its name and its input travel; each worker has its own copy of the code. */
export interface Task<Input extends object, Output> {
  readonly name: string;
  /** Whether the first free worker should take it, where a local executor would otherwise wait for a certain one. */
  readonly anywhere?: boolean;
  /** A local executor starts the waiting tasks of a lower rank first. By default 0. */
  rank?(input: Sendable<Input>): number;
  /** Checks an input that came over a network, and throws if it is malformed. */
  validate(input: unknown): void;
  /** The output must depend on the input alone: a task may run twice, or on any worker. */
  run(input: Input, worker: WorkerState): Output | Promise<Output>;
}

/** What a worker keeps from one task to the next. */
export interface WorkerState {
  /** The value in `slot` if it was made for `key`; otherwise a new one, which replaces it. */
  cache<T>(slot: string, key: string, create: () => T): T;
}

declare const sharedValue: unique symbol;

/** A handle on a value that is sent to each worker once, where it keeps its identity while it stays cached. */
export interface Shared<T> {
  readonly sharedId: string;
  readonly [sharedValue]?: T;
}

/** A task's input, in which any top-level property may be a handle; the task sees the value. */
export type Sendable<Input> = { [Key in keyof Input]: Input[Key] | Shared<Input[Key]> };

/** Inputs, outputs and shared values are plain data: JSON's types, undefined, and typed arrays. */
export interface Executor {
  readonly workers: number;
  /** The most workers that draw on one machine's memory, if that is not all of them. */
  readonly workersPerMachine?: number;
  /** Whether a `SharedArrayBuffer` or shared `WebAssembly.Memory` in an input reaches the workers as the same memory. */
  readonly sharesMemory: boolean;
  /** `load` is called whenever a worker needs the value and lacks it, so the caller need not keep it in memory. */
  share<T>(load: () => T): Shared<T>;
  /** Lets the workers forget a shared value. */
  release(shared: Shared<unknown>): void;
  /**
   * Runs the task on each input and yields the outputs in the order of the inputs, whichever finishes first. Inputs
   * are drawn only a few ahead of the outputs taken. When there are no more inputs than workers, a local executor
   * gives input `i` to worker `i`; otherwise it prefers worker `i mod workers`, so that caches are found again.
   */
  map<Input extends object, Output>(
    task: Task<Input, Output>,
    inputs: Iterable<Sendable<Input>>,
  ): AsyncIterable<Output>;
  /**
   * For rounds of short tasks that work on shared memory: runs one input on each worker, with the calling thread in place
   * of the first, and keeps the threads ready for the next round. Apart from its handles, an input must be JSON.
   */
  burst?<Input extends object>(task: Task<Input, void>, inputs: readonly Sendable<Input>[]): Promise<void>;
  /**
   * What a burst would meet now: workers that are `busy` with other tasks, or that have lately been `lagging` so far, as
   * beside a busy process, that one input with all the work would end sooner.
   */
  burstOutlook?(): "ready" | "busy" | "lagging";
  close(): Promise<void>;
}
