import { execFileSync } from "node:child_process";
import { sourceThreads } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { serveTasks, webWorkerExecutor } from "../src/index.ts";
import { threadExecutor } from "../src/node.ts";
import { collect, count, counters, crash, echo, failure, hoard, inspect } from "./tasks.ts";

const entry = new URL("thread.ts", import.meta.url);
const executor = sourceThreads(entry, 2);
const workersOf = async (inputs) => (await collect(executor.map(echo, inputs))).map(({ worker }) => worker);
test.after(() => executor.close());

test("with no more inputs than workers, input i waits for worker i even while another is idle", async () => {
  const [first, second] = await workersOf([{}, {}]);
  assert.is.not(first, second);
  const maps = await Promise.all([workersOf([{ ms: 30 }]), workersOf([{}]), workersOf([{}, {}])]);
  assert.equal(maps, [[first], [first], [first, second]]);
});

test("with more inputs than workers, an idle worker takes those that wait behind a slow one", async () => {
  const counts = counters();
  await collect(executor.map(count, [{ counts, until: 8 }, ...Array(7).fill({ counts })]));
  assert.equal([...counts], [8, 8]);
});

test("stopping early cancels the tasks that wait and lets those that run finish", async () => {
  const counts = counters();
  for await (const _ of executor.map(count, [{ counts }, ...Array(50).fill({ counts, ms: 200 })])) break;
  const [started, ended] = counts;
  await workersOf([{}, {}]);
  assert.ok(started <= 5);
  assert.equal([ended, counts[0]], [started, started]);
});

test("a view travels without the rest of its buffer, unless that is shared memory", async () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  const own = new Float32Array(1000).fill(3);
  const views = [own.subarray(4, 6), Buffer.from("abc"), new Float32Array(memory.buffer, 8, 2)];
  const inputs = [...views, executor.share(() => views[0])].map((value) => ({ value }));
  const bytes = (await collect(executor.map(inspect, inputs))).map((output) => output.bytes);
  assert.equal(bytes, [8, 3, 65536, 8]);
  assert.is(own[4], 3);
  const [{ value }] = await collect(executor.map(echo, [{ value: { memory } }]));
  views[2][0] = 9;
  assert.is(new Float32Array(value.memory.buffer)[2], 9);
});

test("a dead worker is replaced, and gets its task and its shared values again", async () => {
  const input = { counts: counters(), times: 2, value: executor.share(() => "kept") };
  assert.equal(await collect(executor.map(crash, [input])), ["kept"]);
});

test("a task that kills three workers is an error, after which the executor still works", async () => {
  const counts = counters();
  const { tag, message } = await failure(executor.map(crash, [{ counts, times: 99 }]));
  assert.equal([tag, counts[0]], ["worker-died", 3]);
  assert.match(message, 'died 3 times on task "crash": it exited with code 7');
  assert.is((await workersOf([{}])).length, 1);
});

test("a worker that runs out of memory is an error", async () => {
  const small = sourceThreads(entry, 1, { workerOptions: { resourceLimits: { maxOldGenerationSizeMb: 32 } } });
  assert.match((await failure(small.map(hoard, [{}]))).message, "memory");
});

test("a worker module that is missing, throws or serves nothing is an error", async () => {
  for (const [worker, cause] of [
    ["no-such-worker.js", "no-such-worker.js"],
    [new URL("data:text/javascript,throw 'broken'"), "broken"],
    [new URL("data:text/javascript,"), "call serveTasks?"],
  ]) {
    const { message } = await failure(threadExecutor({ worker, workers: 1 }).map(echo, [{}]));
    assert.match(message, "failed to start");
    assert.match(message, cause);
  }
});

test("a Web Worker whose script does not load is an error", async () => {
  function create() {
    const worker = Object.assign(new EventTarget(), { terminate() {} });
    setTimeout(() => worker.dispatchEvent(new Event("error")));
    return worker;
  }
  assert.match((await failure(webWorkerExecutor({ create, workers: 1 }).map(echo, [{}]))).message, "not be loaded");
});

test("mistakes in setting up are named", async () => {
  assert.match((await failure(executor.map({ name: "other" }, [{}]))).message, 'no task "other"');
  assert.throws(() => threadExecutor({ worker: entry, workers: 0 }), /at least 1, not 0/);
  assert.throws(() => serveTasks([]), /@ewald\/executor\/node/);
});

test("idle workers do not keep the process alive, and busy ones do", () => {
  const code = `
    import { sourceThreads } from ${JSON.stringify(import.meta.resolve("@ewald/testing"))};
    const executor = sourceThreads(new URL(${JSON.stringify(entry)}), 1);
    for (const value of ["a", "b"])
      for await (const output of executor.map({ name: "echo" }, [{ value, ms: 50 }])) console.log(output.value);`;
  const options = { input: code, encoding: "utf8", timeout: 30_000 };
  assert.is(execFileSync(process.execPath, ["--import", "tsx", "--input-type=module"], options), "a\nb\n");
});

test.run();
