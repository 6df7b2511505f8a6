import type { Recording } from "@ewald/acquisition";
import type { EarthModel } from "@ewald/grid";
import { poynting, type TimeDomainStage, velocityExtension } from "@ewald/problem";
import type { Lab } from "../lab.ts";
import type { WuSurvey } from "./wu-survey.ts";

export const SIDES = ["Small angles first", "All angles", "Small angles by wavenumber"] as const;
export type Side = (typeof SIDES)[number];

/** Marmousi's water is held down to this depth in metres. */
export const WATER_DEPTH = 30;

/** The bottom of the paper's band, which decides whether cycles are skipped. */
export const LOW_BAND = [4, 5, 6, 8] as const;

/** All that the paper's wavelet has above its low cut, down to a twenty-fifth of its peak power. */
export const WHOLE_BAND = [4, 5, 15, 20] as const;

/** The models after Θ ≤ 30°, 90° and 180°, or after as many iterations at all angles. */
export async function firstStage(
  lab: Lab,
  { data, wavelet }: Pick<WuSurvey, "wavelet"> & { readonly data: Recording },
  first: EarthModel,
  side: Side,
  keys: Partial<TimeDomainStage>,
): Promise<EarthModel[]> {
  const models: EarthModel[] = [];
  for (const angle of [30, 90, 180]) {
    const make = side === SIDES[0] ? poynting : velocityExtension;
    const filter = side !== SIDES[1] && angle < 180 && { filter: make({ scatteringAngle: [0, angle] }) };
    const stage = { objective: "time-domain", band: LOW_BAND, iterations: 15, ...keys, ...filter } as const;
    const start = models.at(-1) ?? first;
    models.push((await lab.invert({ data, wavelet, start, fixedAbove: WATER_DEPTH, plan: [stage] })).model);
  }
  return models;
}
