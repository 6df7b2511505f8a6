import type { Settings } from "../workload.ts";
import { timeShot } from "./t1.ts";

/** T3: T2 with variable density and both gradients; and the same with a Poynting angle band for each. */
export default async function t3(settings: Settings): Promise<Record<string, number>> {
  const parameters = ["velocity", "density"] as const;
  const bands = { velocity: [0, 90], density: [120, 180] } as const;
  return {
    T3: await timeShot(settings, { parameters }),
    "T3.poynting": await timeShot(settings, { parameters, bands }),
  };
}
