import type { Executor, Shared, Task } from "@ewald/executor";
import { type ThreadOptions, threadExecutor } from "@ewald/executor/node";

/** A worker's threads, each of which takes whatever task comes. They leave the main thread free for the heartbeat. */
export class LocalThreads {
  readonly #all: Executor[];
  readonly #idle: Executor[];

  constructor(count: number, options: ThreadOptions) {
    this.#all = Array.from({ length: count }, () => threadExecutor({ ...options, workers: 1 }));
    this.#idle = [...this.#all];
  }

  /** Starts the threads by asking each for a task that none has, so that a broken module fails here and not in a run. */
  async start(): Promise<void> {
    const probe = { name: "start", validate() {}, run() {} };
    const attempt = (): Promise<unknown> =>
      this.run(probe, {}).catch((error) => {
        if (error.tag === "worker-died") throw error;
      });
    await Promise.all(this.#all.map(attempt));
  }

  /** No more may run at once than there are threads. */
  async run(task: Task<never, unknown>, input: object): Promise<unknown> {
    const thread = this.#idle.pop() as Executor;
    try {
      for await (const output of thread.map(task, [input as never])) return output;
    } finally {
      this.#idle.push(thread);
    }
  }

  release(shared: Shared<unknown>): void {
    for (const thread of this.#all) thread.release(shared);
  }

  async close(): Promise<void> {
    await Promise.all(this.#all.map((thread) => thread.close()));
  }
}
