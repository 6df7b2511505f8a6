import { threadExecutor } from "@ewald/executor/node";
import { invert } from "@ewald/inversion";
import { fullSizeInversion } from "../luo-xie.ts";
import type { Settings } from "../workload.ts";

const [ITERATIONS, RUNS] = [5, 3];

/** A whole inversion of Luo and Xie's problem. One worker and two take turns, since the machine's speed drifts. */
export default async function workers(settings: Settings): Promise<Record<string, number>> {
  const inversion = await fullSizeInversion(settings, ITERATIONS);
  const executors = [2, 1].map((count) =>
    threadExecutor({ worker: new URL("../thread.mjs", import.meta.url), workers: count }),
  );
  const best = executors.map(() => Infinity);
  for (let run = 0; run < RUNS; run++)
    for (const [i, executor] of executors.entries()) {
      const start = performance.now();
      for await (const _ of invert({ ...inversion, executor }));
      best[i] = Math.min(best[i], (performance.now() - start) / 1000);
    }
  return { twoWorkers: best[0], "twoWorkers.one": best[1] };
}
