import { Worker } from "node:worker_threads";
import { sourceThreads, sourceWorker } from "@ewald/testing";
import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { inlineExecutor, webWorkerExecutor } from "../src/index.ts";
import { collect, echo, fail, failure, inspect, scratch, uncloneable } from "./tasks.ts";

function createWebWorker() {
  const thread = new Worker(sourceWorker(new URL("web-worker.ts", import.meta.url)));
  return Object.assign(thread, { addEventListener: (type, listener) => thread.on(type, (data) => listener({ data })) });
}

const cacheBytes = 10_000;
const executors = {
  inline: inlineExecutor({ cacheBytes }),
  threads: sourceThreads(new URL("thread.ts", import.meta.url), 2, { cacheBytes }),
  "Web Workers": webWorkerExecutor({ create: createWebWorker, workers: 2, cacheBytes }),
};

for (const [name, executor] of Object.entries(executors)) {
  const test = suite(name);
  const one = async (task, input) => (await collect(executor.map(task, [input])))[0];

  test("concurrent maps each yield their outputs in the order of their inputs", async () => {
    const input = fc.record({ value: fc.integer(), ms: fc.nat(2) });
    const property = fc.asyncProperty(fc.array(fc.array(input, { maxLength: 20 }), { maxLength: 3 }), async (maps) => {
      const outputs = await Promise.all(maps.map((inputs) => collect(executor.map(echo, inputs))));
      const values = (lists) => lists.map((list) => list.map(({ value }) => value));
      assert.equal(values(outputs), values(maps));
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test("plain data comes back as it went", async () => {
    const value = { a: [1, "two", null, undefined, Number.NaN], b: { c: Int16Array.of(1, 2, 3).subarray(1) } };
    assert.equal((await one(echo, { value })).value, value);
  });

  test("inputs are drawn only a few ahead, and their source is closed when the caller stops", async () => {
    let [drawn, closed] = [0, false];
    function* endless() {
      try {
        for (;;) yield { value: drawn++ };
      } finally {
        closed = true;
      }
    }
    for await (const { value } of executor.map(echo, endless())) if (value === 20) break;
    assert.ok(drawn <= 20 + 4 * executor.workers && closed);
  });

  test("a shared value is loaded once and keeps its identity until it is released", async () => {
    let loads = 0;
    const value = executor.share(() => Float32Array.of(++loads));
    assert.equal(await one(inspect, { value }), { known: false, bytes: 4, first: 1 });
    assert.equal(await one(inspect, { value }), { known: true, bytes: 4, first: 1 });
    executor.release(value);
    assert.equal(await one(inspect, { value }), { known: false, bytes: 4, first: 2 });
  });

  test("past the budget the least recently used value goes, and is loaded again on demand", async () => {
    const loads = [];
    const values = [4000, 4001, 4002, 50_000].map((bytes, i) =>
      executor.share(() => loads.push(i) && new Uint8Array(bytes)),
    );
    for (const i of [0, 1, 0, 2, 0, 1, 3, 3, 0]) await one(inspect, { value: values[i] });
    assert.equal(loads, [0, 1, 2, 1, 3, 0]);
  });

  test("a value that fails to load fails its task and no later one", async () => {
    const good = executor.share(() => Float32Array.of(5));
    const bad = executor.share(() => JSON.parse("{"));
    assert.instance(await failure(executor.map(inspect, [{ value: good, bad }])), SyntaxError);
    assert.is((await one(inspect, { value: good })).first, 5);
  });

  test("a slot lasts until its key changes, and outputs are copies of just their own part of it", async () => {
    const outputs = [];
    for (const key of ["a", "a", "b", "a"]) outputs.push(await one(scratch, { key, value: 1 }));
    assert.equal(
      outputs.map((output) => [...new Float32Array(output.buffer)]),
      [[1], [2], [1], [1]],
    );
  });

  test("errors keep their name, message, tag, fields, cause and stack", async () => {
    const { name, message, tag, fields, stack } = await failure(executor.map(fail, [{}, {}, {}]));
    assert.equal([name, message, tag, fields], ["InputError", "Too slow.", "slow", { velocity: 3 }]);
    assert.match(stack, "tasks.ts");
    const error = await failure(executor.map(fail, [{ builtIn: true }]));
    assert.instance(error, RangeError);
    assert.is(error.cause.message, "Deeper.");
  });

  test("an output that is not plain data is an error", async () => {
    assert.match((await failure(executor.map(uncloneable, [{}]))).message, "could not be cloned");
  });

  test("closing fails the maps under way and later ones", async () => {
    const running = failure(executor.map(echo, Array(20).fill({ ms: 20 })));
    await executor.close();
    assert.match((await running).message, "closed");
    assert.match((await failure(executor.map(echo, [{}]))).message, "closed");
  });

  test.run();
}
