import { BurstGain } from "./burst-gain.ts";
import type { CacheOptions } from "./byte-cache.ts";
import { Caller } from "./caller.ts";
import type { Executor, Sendable, Task } from "./executor.ts";
import { mapInOrder, type Submission } from "./map-in-order.ts";
import { PoolWorker } from "./pool-worker.ts";
import type { Connect } from "./protocol.ts";
import { share } from "./shared.ts";

export interface PoolOptions extends CacheOptions {
  /** The default is one for each core. */
  workers?: number;
}

interface Job {
  readonly preferred: number;
  /** Whether it waits for its preferred worker even while another is idle. */
  readonly pinned: boolean;
  readonly rank: number;
  start(worker: PoolWorker): Promise<void>;
}

/** What the workers and the calling thread of a pool can do. */
interface Abilities {
  readonly sharesMemory: boolean;
  readonly bursts: boolean;
}

/** The executor behind both threads and Web Workers. */
export function pool(connect: Connect, workers: number, abilities: Abilities, options: CacheOptions): Executor {
  if (!Number.isInteger(workers) || workers < 1)
    throw new RangeError(`The number of workers must be a whole number of at least 1, not ${workers}.`);
  const members = Array.from({ length: workers }, () => new PoolWorker(connect, options));
  const idle = new Set(members.keys());
  const queue: Job[] = [];
  const caller = new Caller(options);
  const gain = new BurstGain();
  let latestBurst: Promise<unknown> = Promise.resolve();

  /** Gives each idle worker the first job that `suits` it. */
  function assign(suits: (job: Job, worker: number) => boolean): void {
    for (const worker of idle) {
      const position = queue.findIndex((job) => suits(job, worker));
      if (position < 0) continue;
      idle.delete(worker);
      const [job] = queue.splice(position, 1);
      job.start(members[worker]).then(() => {
        idle.add(worker);
        dispatch();
      });
    }
  }

  function dispatch(): void {
    assign((job, worker) => job.preferred === worker);
    assign((job) => !job.pinned);
  }

  function submit<Output>(task: Task<never, Output>, input: object, index: number, drawn: number): Submission<Output> {
    let job: Job;
    const output = new Promise<Output>((resolve, reject) => {
      const start = (worker: PoolWorker): Promise<void> =>
        (worker.run(task.name, input) as Promise<Output>).then(resolve, reject);
      const rank = task.rank?.(input as never) ?? 0;
      job = { preferred: index % workers, pinned: drawn <= workers && !task.anywhere, rank, start };
      queue.splice(queue.findLastIndex((earlier) => earlier.rank <= rank) + 1, 0, job);
    });
    // Workers choose once the whole batch is queued, or one might take another's job before its own has come.
    if (index === drawn - 1) dispatch();
    return {
      output,
      async cancel() {
        if (queue.includes(job)) queue.splice(queue.indexOf(job), 1);
        // A running task may be writing to shared memory, which the caller is free to reuse once the map has ended.
        else await output.catch(() => {});
      },
    };
  }

  const map: Executor["map"] = (task, inputs) =>
    mapInOrder(
      inputs,
      () => workers,
      (input, index, drawn) => submit(task, input, index, drawn),
    );

  async function burst<Input extends object>(
    task: Task<Input, void>,
    inputs: readonly Sendable<Input>[],
  ): Promise<void> {
    if (inputs.length > workers)
      throw new RangeError(`A burst has one input for each worker at most: ${workers}, not ${inputs.length}.`);
    await caller.pause();
    if (idle.size < workers) {
      for await (const _ of map(task, inputs));
      return;
    }
    const began = performance.now();
    idle.clear();
    const ends: (() => Promise<unknown>)[] = [];
    const failures: unknown[] = [];
    try {
      for (let i = 1; i < inputs.length; i++) ends.push(members[i].begin(task.name, inputs[i], workers));
      if (inputs.length > 0) await caller.run(task, inputs[0]);
    } catch (error) {
      failures.push(error);
    }
    const ownEnd = performance.now();
    // As after a map, nothing may still be writing to shared memory.
    for (const end of ends) await end().catch((error) => failures.push(error));
    const now = performance.now();
    if (ends.length > 0) gain.note(ends.length * (ownEnd - began), now - ownEnd, now);
    for (const worker of members.keys()) idle.add(worker);
    dispatch();
    if (failures.length > 0) throw failures[0];
  }

  return {
    workers,
    sharesMemory: abilities.sharesMemory,
    share,
    release({ sharedId }) {
      for (const member of [caller, ...members]) member.forget(sharedId);
    },
    map,
    ...(abilities.bursts && {
      burst(task, inputs) {
        const ended = latestBurst.then(() => burst(task, inputs));
        latestBurst = ended.catch(() => {});
        return ended;
      },
      burstOutlook: () => (idle.size < workers ? "busy" : gain.isWorthSharing(performance.now()) ? "ready" : "lagging"),
    }),
    async close() {
      await Promise.all([caller, ...members].map((member) => member.close()));
    },
  };
}
