// A worker or a coordinator in a process of its own, for a test to kill.
import { clusterExecutor, startWorker } from "../src/index.ts";
import { collect, settings, workerSettings } from "./rig.ts";
import { scale } from "./tasks.ts";

const [role, url, log, threads = 1] = process.argv.slice(2);
if (role === "worker") {
  const worker = await startWorker({ ...workerSettings, url, threads: Number(threads) });
  process.once("SIGTERM", () => worker.close());
} else {
  const executor = await clusterExecutor({ ...settings, url });
  const model = executor.share(() => Float32Array.of(1));
  await collect(executor.map(scale, Array(20).fill({ model, factor: 99, ms: 500, log })));
}
