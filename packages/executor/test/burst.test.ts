import { availableParallelism } from "node:os";
import { sourceThreads } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { add, collect, echo } from "./tasks.ts";

const entry = new URL("thread.ts", import.meta.url);
const executor = sourceThreads(entry, 2);
const onTwoCores = availableParallelism() >= 2 ? test : test.skip;
test.after(() => executor.close());

/** Two sums, the deaths so far, and the thread that last added to each sum. */
function table() {
  const cells = new Int32Array(new SharedArrayBuffer(20));
  const handle = executor.share(() => cells);
  const inputs = (...more) => [0, 1].map((cell) => ({ cells: handle, cell, value: 1, ...more[cell] }));
  const round = (...more) => executor.burst(add, inputs(...more));
  return { cells, round, inputs, sums: () => [cells[0], cells[1]] };
}

const failure = (promise) =>
  promise.then(
    () => new Error("It did not fail."),
    (error) => error,
  );

onTwoCores("each input of each round runs once, the first on the calling thread", async () => {
  const { cells, round, sums } = table();
  for (let i = 1; i <= 2000; i++) {
    await round({}, { value: 2 });
    assert.equal(sums(), [i, 2 * i]);
  }
  assert.is(cells[3], 0);
  assert.ok(cells[4] > 0);
});

onTwoCores("rounds survive slow tasks, pauses, long inputs, maps and other rounds, in any order", async () => {
  const steps = {
    quick: ({ round }) => round(),
    slowCaller: ({ round }) => round({ ms: 25 }),
    slowWorker: ({ round }) => round({}, { ms: 25 }),
    long: ({ round }) => round({}, { note: "x".repeat(5000) }),
    afterPause: ({ round }) => new Promise((resolve) => setTimeout(resolve, 20)).then(() => round()),
    mapped: ({ inputs }) => collect(executor.map(add, inputs())),
    besideMap: ({ round }) => Promise.all([collect(executor.map(echo, [{ ms: 2 }, {}, {}])), round()]),
    besideRound: ({ round }) => Promise.all([table().round(), round(), table().round()]),
  };
  const order = fc.array(fc.constantFrom(...Object.keys(steps)), { minLength: 8, maxLength: 16 });
  await fc.assert(
    fc.asyncProperty(order, async (names) => {
      const made = table();
      for (const [i, name] of names.entries()) {
        await steps[name](made);
        assert.equal(made.sums(), [i + 1, i + 1]);
      }
    }),
    { seed: 8, numRuns: 12 },
  );
});

onTwoCores("a failure is thrown once the other tasks have ended, and the next round works", async () => {
  const { round, sums } = table();
  await round();
  assert.is((await failure(round({ fails: true }, { ms: 40 }))).message, "Cell 0 fails.");
  assert.equal(sums(), [1, 2]);
  for (const ms of [0, 40]) assert.instance(await failure(round({}, { fails: true, ms })), RangeError);
  await round();
  assert.equal(sums(), [4, 3]);
});

onTwoCores("a worker that dies in a round is replaced, and one that keeps dying is an error", async () => {
  const { round, sums } = table();
  for (const more of [{}, {}, { deaths: 1 }, {}]) await round({}, more);
  assert.equal(sums(), [4, 4]);
  assert.is((await failure(round({}, { deaths: 99 }))).tag, "worker-died");
});

onTwoCores("timers fire during a long run of rounds", async () => {
  const { round } = table();
  await round();
  let fired = false;
  setTimeout(() => (fired = true));
  for (let i = 0; i < 400 && !fired; i++) await round({ ms: 1 });
  assert.ok(fired);
});

onTwoCores("the outlook is busy beside a map, and lagging after rounds in which the caller only waited", async () => {
  const own = sourceThreads(entry, 2);
  const mapping = collect(own.map(echo, [{}, {}]));
  assert.is(own.burstOutlook(), "busy");
  await mapping;
  await new Promise((resolve) => setTimeout(resolve));
  assert.is(own.burstOutlook(), "ready");
  const inputs = table().inputs({}, { ms: 8 });
  for (let i = 0; i < 100 && own.burstOutlook() === "ready"; i++) await own.burst(add, inputs);
  assert.is(own.burstOutlook(), "lagging");
  await own.close();
});

test("waiting tasks start by rank, and then as they came", async () => {
  const one = sourceThreads(entry, 1);
  const ranked = { ...echo, rank: ({ value }) => Math.floor(value) };
  const ended = [];
  const values = [9, 3.1, 1.2, 3.2, 1.1];
  await Promise.all(values.map((value) => collect(one.map(ranked, [{ value }])).then(() => ended.push(value))));
  assert.equal(ended, [9, 1.2, 1.1, 3.1, 3.2]);
  await one.close();
});

onTwoCores("too many inputs and a closed executor are errors", async () => {
  assert.match((await failure(executor.burst(add, [{}, {}, {}]))).message, "2, not 3");
  const closed = sourceThreads(entry, 2);
  await closed.close();
  assert.match((await failure(closed.burst(add, table().inputs()))).message, "closed");
});

test("more workers than cores have no bursts, in which they would spin", () => {
  assert.is(sourceThreads(entry, availableParallelism() + 1).burst, undefined);
});

test.run();
