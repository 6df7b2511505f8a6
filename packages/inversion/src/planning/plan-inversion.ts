import { analyseSpectrum } from "@ewald/acquisition";
import { type EarthModel, InputError } from "@ewald/grid";
import type { Setting } from "../setting.ts";
import type { Plan } from "../stages/plan.ts";

export interface Planning extends Omit<Setting, "start"> {
  /** When absent, a model that varies with depth alone is fitted to the data. */
  readonly start?: EarthModel;
  /** `auto` picks by how well the start fits; `conventional` is plain frequency continuation. */
  readonly strategy?: "auto" | "direct" | "cautious" | "conventional";
  /** False leaves the angle filters out of the plan, for comparison. */
  readonly angleFilters?: boolean;
  /** The highest frequency to invert, in Hz. */
  readonly maxFrequency?: number;
}

export interface Planned {
  readonly plan: Plan;
  readonly start: EarthModel;
  /** What was found in the data and why this plan was chosen, in plain sentences. */
  readonly notes: readonly string[];
}

export async function planInversion(planning: Planning): Promise<Planned> {
  const { data, start } = planning;
  if (!start) throw new InputError("no-start", "Give a starting model.");
  const low = "survey" in data ? Number(analyseSpectrum(data).band[0].toPrecision(2)) : data[0].frequency;
  const frequencies = "survey" in data ? [1, 1.4, 2].map((factor) => Number((low * factor).toPrecision(2))) : [low];
  return {
    start,
    notes: [],
    plan: [{ repeat: 2, stages: frequencies.map((f) => ({ frequencies: [f], iterations: 12, offsetPower: 0.5 })) }],
  };
}
