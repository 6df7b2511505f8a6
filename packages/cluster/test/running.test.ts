import { test } from "uvu";
import * as assert from "uvu/assert";
import { collect, failure, run, testCluster, until } from "./rig.ts";
import { scale } from "./tasks.ts";

const runKeys = (client) => client.keys("ewald:run:*");

testCluster("runs that share a server each get their own outputs in order, and a value travels once", async (rig) => {
  await rig.worker({ threads: 2 });
  const [first, second] = [await rig.coordinator(), await rig.coordinator()];
  assert.equal([first.workers, first.sharesMemory], [2, false]);
  for (const [actual, expected] of await Promise.all([
    run(first, 30, { ms: 2 }, 1000),
    run(second, 20),
    run(second, 5),
  ]))
    assert.equal(actual, expected);
  const { count, seconds, longestSeconds, inputBytes, sharedBytes, fetchedBytes, outputBytes } =
    first.statistics().scale;
  assert.equal([count, fetchedBytes], [30, sharedBytes]);
  assert.ok(sharedBytes > 4000 && sharedBytes < 4100 && outputBytes > 30 * 4000 && inputBytes < 30 * 200);
  assert.ok(seconds >= 0.06 && longestSeconds < seconds);
});

testCluster("refused inputs, failed and unknown tasks, and data that is not plain are errors", async (rig) => {
  await rig.worker();
  const executor = await rig.coordinator();
  const attempt = (input, task = scale) => failure(collect(executor.map(task, [input])));
  const { name, tag, fields } = await attempt({ model: executor.share(() => "text"), log: rig.log });
  assert.equal([name, tag, fields, rig.begun()], ["InputError", "bad-task", { key: "model" }, []]);
  const thrown = await attempt({ model: Float32Array.of(1), factor: -1 });
  assert.equal([thrown.name, thrown.message, thrown.tag], ["RangeError", "Negative.", "sign"]);
  assert.match((await attempt({}, { name: "other" })).message, 'no task "other", only: scale');
  assert.match((await attempt({ model() {} })).message, "not a Function");
  assert.equal(...(await run(executor, 2)));
});

testCluster("tasks that come together are sent together, and one that cannot be sent fails alone", async (rig) => {
  await rig.worker();
  const [executor, client] = [await rig.coordinator(), rig.client()];
  const model = executor.share(() => Float32Array.of(2));
  const broken = executor.share(() => assert.unreachable("It cannot be loaded."));
  const inputs = [{ model, factor: 3 }, { model: broken }, { model, factor: new Map() }, { model, factor: 5 }];
  const writes = [];
  const monitor = await client.monitor();
  monitor.on("monitor", (_, [command, , ...entries]) => {
    const fields = entries.filter((entry) => entry.startsWith("input:"));
    if (command === "hset" && fields.length > 0) writes.push(fields);
  });
  const outcomes = await Promise.allSettled(inputs.map((input) => collect(executor.map(scale, [input]))));
  await until(() => writes.length > 0).finally(() => monitor.disconnect());
  const [first, unloaded, unencoded, last] = outcomes;
  assert.equal([first.value, last.value], [[Float32Array.of(6)], [Float32Array.of(10)]]);
  assert.match(unloaded.reason.message, "cannot be loaded");
  assert.match(unencoded.reason.message, "not a Map");
  assert.equal(writes, [["input:0", "input:3"]]);
});

testCluster("stopping early cancels the rest, and closing leaves only keys that expire", async (rig) => {
  const [worker, client] = [await rig.worker(), rig.client()];
  const executor = await rig.coordinator();
  const input = { model: executor.share(() => Float32Array.of(1)), factor: 1, log: rig.log };
  for await (const _ of executor.map(scale, [input, ...Array(20).fill({ ...input, ms: 400 })])) break;
  await run(executor, 1);
  assert.ok(rig.begun().length <= 2);
  const running = failure(run(executor, 9, { ms: 100 }));
  await executor.close();
  assert.match((await running).message, "closed");
  await worker.close();
  assert.equal(await runKeys(client), []);
  for (const key of await client.keys("*")) assert.is.not(await client.pttl(key), -1, key);
});

testCluster("shared values stay within their budget in Redis, and come again when they are needed", async (rig) => {
  await rig.worker({ cacheBytes: 0 });
  const [executor, client] = [await rig.coordinator({ redisBytes: 10_000 }), rig.client()];
  const shots = Array.from({ length: 20 }, (_, i) => executor.share(() => new Float32Array(1000).fill(i)));
  for (const _pass of [1, 2]) {
    const outputs = await collect(
      executor.map(
        scale,
        shots.map((model) => ({ model, factor: 1 })),
      ),
    );
    assert.equal(
      outputs.map((output) => output[0]),
      [...shots.keys()],
    );
  }
  assert.ok((await client.hlen((await runKeys(client))[0])) <= 4);
  for (const shot of shots) executor.release(shot);
  await until(async () => (await runKeys(client)).length === 0);
});

test.run();
