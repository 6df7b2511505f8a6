// What an empty task costs the coordinator, with a worker of one thread and of many on loopback: `npm run throughput`.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { startRedis } from "@ewald/testing";
import { clusterExecutor } from "../src/index.ts";
import { collect, settings } from "../test/rig.ts";
import { scale } from "../test/tasks.ts";

const SHOTS = 480;
/** The first rounds compile the code and upload the shared values. */
const ROUNDS = { warming: 3, timed: 4 };
const WORKER = fileURLToPath(new URL("../test/process.ts", import.meta.url));

async function millisecondsEach(url: string): Promise<number> {
  const executor = await clusterExecutor({ ...settings, url });
  const model = executor.share(() => new Float32Array(4000));
  const inputs = Array.from({ length: SHOTS }, (_, factor) => ({ model, factor, data: executor.share(() => factor) }));
  const run = async (rounds: number): Promise<void> => {
    for (let round = 0; round < rounds; round++) await collect(executor.map(scale, inputs));
  };
  await run(ROUNDS.warming);
  const before = process.cpuUsage();
  await run(ROUNDS.timed);
  const { user, system } = process.cpuUsage(before);
  await executor.close();
  return (user + system) / 1000 / (SHOTS * ROUNDS.timed);
}

for (const threads of [1, 24]) {
  const redis = await startRedis();
  const worker = spawn(process.execPath, ["--import", "tsx", WORKER, "worker", redis.url, "", String(threads)]);
  try {
    console.log(`threads: ${threads}, CPU time for a task: ${(await millisecondsEach(redis.url)).toFixed(2)} ms`);
  } finally {
    worker.kill("SIGKILL");
    await redis.stop();
  }
}
