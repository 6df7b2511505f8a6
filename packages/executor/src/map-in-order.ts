/** A task that has been handed over. */
export interface Submission<Output> {
  readonly output: Promise<Output>;
  /** Called if the output is no longer wanted. The iteration ends when this has finished. */
  cancel(): Promise<unknown>;
}

/** Enough to keep the other workers busy behind a task of several times the usual cost, and to bound the memory. */
const AHEAD_PER_WORKER = 4;

/** Submits inputs a few ahead of the outputs taken, and yields the outputs in the order of the inputs. */
export async function* mapInOrder<Input, Output>(
  inputs: Iterable<Input>,
  workers: () => number,
  submit: (input: Input, index: number, drawn: number) => Submission<Output>,
): AsyncGenerator<Output> {
  const iterator = inputs[Symbol.iterator]();
  const pending: Submission<Output>[] = [];
  let [drawn, done] = [0, false];
  try {
    for (;;) {
      const batch: Input[] = [];
      while (!done && pending.length + batch.length < AHEAD_PER_WORKER * Math.max(workers(), 1)) {
        const next = iterator.next();
        if (next.done) done = true;
        else batch.push(next.value);
      }
      const total = drawn + batch.length;
      for (const input of batch.splice(0)) {
        const submission = submit(input, drawn++, total);
        // A failure is thrown when its turn comes; until then it must not count as unhandled.
        submission.output.catch(() => {});
        pending.push(submission);
      }
      if (pending.length === 0) return;
      yield await pending[0].output;
      pending.shift();
    }
  } finally {
    await Promise.all(pending.map((submission) => submission.cancel()));
    if (!done) iterator.return?.();
  }
}
