import type { Settings } from "../workload.ts";
import { timeShot } from "./t1.ts";

/** T2: T1 with its velocity gradient, correlated every 8th step. */
export default async function t2(settings: Settings): Promise<Record<string, number>> {
  return { T2: await timeShot(settings, { parameters: ["velocity"] }) };
}
