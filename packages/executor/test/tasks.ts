import { threadId } from "node:worker_threads";

const task = (name, run) => ({ name, validate() {}, run });
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const echo = task("echo", async ({ value, ms }, worker) => {
  if (ms) await sleep(ms);
  return { value, worker: worker.cache("identity", "", Math.random) };
});

/** Counts its start in `counts[0]` and its end in `counts[1]`, and between them waits for `until` starts. */
export const count = task("count", async ({ counts, until = 0, ms = 0 }) => {
  Atomics.add(counts, 0, 1);
  while (Atomics.load(counts, 0) < until) await sleep(1);
  await sleep(ms);
  Atomics.add(counts, 1, 1);
});

export const inspect = task("inspect", ({ value }, worker) => {
  const seen = worker.cache("seen", "", () => new WeakSet());
  const known = seen.has(value);
  seen.add(value);
  return { known, bytes: value.buffer.byteLength, first: value[0] };
});

export const scratch = task("scratch", ({ key, value }, worker) => {
  const memory = worker.cache("scratch", key, () => new Float32Array(100));
  memory[10] += value;
  return memory.subarray(10, 11);
});

export const fail = task("fail", ({ builtIn }) => {
  if (builtIn) throw new RangeError("Out of range.", { cause: new Error("Deeper.") });
  throw Object.assign(new Error("Too slow."), { name: "InputError", tag: "slow", fields: { velocity: 3 }, f() {} });
});

export const crash = task("crash", ({ counts, times, value }) => {
  if (Atomics.add(counts, 0, 1) < times) process.exit(7);
  return value;
});

export const hoard = task("hoard", () => {
  for (const kept = []; ; ) kept.push(new Array(1e5).fill(0.5));
});

/** Adds `value` to its own cell, after `ms` of work, unless it is told to fail or to die `deaths` times. */
export const add = task("add", ({ cells, cell, value, ms = 0, fails, deaths = 0 }) => {
  for (const end = performance.now() + ms; performance.now() < end; );
  if (fails) throw new RangeError(`Cell ${cell} fails.`);
  if (deaths && Atomics.add(cells, 2, 1) < deaths) process.exit(7);
  cells[cell] += value;
  cells[3 + cell] = threadId;
});

export const uncloneable = task("uncloneable", () => () => {});

export const counters = () => new Int32Array(new SharedArrayBuffer(8));

export async function collect(outputs) {
  const all = [];
  for await (const output of outputs) all.push(output);
  return all;
}

export const failure = (outputs) =>
  collect(outputs).then(
    () => new Error("It did not fail."),
    (error) => error,
  );

export const tasks = [echo, count, inspect, scratch, fail, crash, hoard, uncloneable, add];
