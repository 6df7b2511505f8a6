import { invert } from "@ewald/inversion";
import { fullSizeInversion } from "../luo-xie.ts";
import type { Settings } from "../workload.ts";

/** The second iteration of Luo and Xie's problem. It is timed once. */
export default async function fullSize(settings: Settings): Promise<Record<string, number>> {
  const times: number[] = [];
  for await (const _ of invert(await fullSizeInversion(settings, 2))) times.push(performance.now());
  return { fullSizeIteration: (times[2] - times[1]) / 1000 };
}
