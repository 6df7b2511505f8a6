import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { sourceWorker, startRedis, testWithRedis } from "@ewald/testing";
import { Redis } from "ioredis";
import { clusterExecutor, startWorker } from "../src/index.ts";
import { scale } from "./tasks.ts";

export const settings = { version: "1.0", heartbeatSeconds: 0.1, onNotice() {} };
export const workerSettings = {
  ...settings,
  tasks: [scale],
  worker: sourceWorker(new URL("thread.ts", import.meta.url)),
};

export async function collect(outputs) {
  const all = [];
  for await (const output of outputs) all.push(output);
  return all;
}

export const failure = (promise) =>
  promise.then(
    () => new Error("It did not fail."),
    (error) => error,
  );

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 1500) throw new Error(`Never true: ${condition}`);
    await sleep(20);
  }
}

/** A test with a server of its own. Whatever it starts through the rig is stopped afterwards. */
export function testCluster(title, body, serverOptions = (_folder) => ({})) {
  testWithRedis(title, async () => {
    const folder = mkdtempSync(join(tmpdir(), "ewald-cluster-"));
    const log = join(folder, "log");
    writeFileSync(log, "");
    const server = await startRedis(serverOptions(folder));
    const { url } = server;
    const notices = [];
    const onNotice = (message) => notices.push(message);
    const started = [];
    const keep = (thing, stop = () => thing.close()) => started.push(stop) && thing;
    try {
      await body({
        server,
        folder,
        log,
        notices,
        /** The process id and the factor of each task begun. */
        begun: () => (readFileSync(log, "utf8").match(/.+/g) ?? []).map((line) => line.split(" ").map(Number)),
        coordinator: async (options) => keep(await clusterExecutor({ ...settings, url, onNotice, ...options })),
        worker: async (options) =>
          keep(await startWorker({ ...workerSettings, url, onNotice, threads: 1, ...options })),
        client() {
          const client = new Redis(url);
          return keep(client, () => client.disconnect());
        },
        spawn(role) {
          const script = fileURLToPath(new URL("process.ts", import.meta.url));
          const child = spawn(process.execPath, ["--import", "tsx", script, role, url, log], { stdio: "inherit" });
          return keep(child, () => child.kill("SIGKILL"));
        },
      });
    } finally {
      await Promise.all(started.map((stop) => stop()));
      await server.stop();
      rmSync(folder, { recursive: true });
    }
  });
}

/** Maps over `count` factors, and gives the outputs beside what they must be. */
export async function run(executor, count, extra = {}, size = 3) {
  const values = Float32Array.from({ length: size }, (_, i) => Math.sin(i + 1));
  const model = executor.share(() => values);
  const factors = Array.from({ length: count }, (_, i) => i + 1);
  const outputs = await collect(
    executor.map(
      scale,
      factors.map((factor) => ({ model, factor, ...extra })),
    ),
  );
  return [outputs, factors.map((factor) => scale.run({ model: values, factor }))];
}
