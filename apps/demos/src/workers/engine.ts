import { type Connection, connect } from "./connection.ts";
import type { jobs } from "./jobs.ts";

type Jobs = typeof jobs;
type Input<Job extends keyof Jobs> = Parameters<Jobs[Job]>[0];
type Yielded<Job extends keyof Jobs> = ReturnType<Jobs[Job]> extends AsyncGenerator<infer Value> ? Value : never;

/** Runs jobs in a Web Worker, which starts on first use and is replaced after it is stopped or dies. */
export interface Engine {
  call<Job extends keyof Jobs>(job: Job, input: Input<Job>): Promise<Awaited<ReturnType<Jobs[Job]>>>;
  /** The worker computes a value only when the loop asks for it, so a loop that waits pauses the job. */
  stream<Job extends keyof Jobs>(job: Job, input: Input<Job>): AsyncGenerator<Yielded<Job>>;
  /** Ends all its jobs at once, with an error that `wasStopped` knows. */
  stop(): void;
}

const STOPPED = new Error("Stopped.");

export const wasStopped = (error: unknown): boolean => error === STOPPED;

export function createEngine(): Engine {
  let current: Connection | undefined;
  let count = 0;
  const open = (): Connection => {
    if (!current?.isOpen) current = connect();
    return current;
  };
  return {
    call: async (job, input) => (await open().send({ id: count++, kind: "begin", job, input })).value,
    async *stream(job, input) {
      const [connection, id] = [open(), count++];
      let result = await connection.send({ id, kind: "begin", job, input });
      try {
        for (; !result.done; result = await connection.send({ id, kind: "next" })) yield result.value as never;
      } finally {
        if (!result.done && connection.isOpen) await connection.send({ id, kind: "end" });
      }
    },
    stop: () => current?.close(STOPPED),
  };
}
