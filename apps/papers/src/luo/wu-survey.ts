import { fixedSpread, type Recording, ricker, type Wavelet } from "@ewald/acquisition";
import type { EarthModel } from "@ewald/grid";
import type { Lab } from "../lab.ts";
import { linearStart, smoothedRock } from "../models.ts";
import { recordTraces } from "../record-traces.ts";
import { velocityOf } from "../velocity-model.ts";

export interface WuSurvey {
  readonly truth: EarthModel & { readonly density: Float32Array };
  /** The start's density. */
  readonly smoothDensity: Float32Array;
  readonly wavelet: Wavelet;
  readonly data: Recording;
}

/** Luo and Wu's Marmousi survey. The wavelet is whole, and each stage's band removes what lies under 5 Hz. */
export async function wuSurvey(lab: Lab): Promise<WuSurvey> {
  const { velocity, density } = lab.marmousi();
  const truth = { grid: velocity.grid, velocity: velocity.data, density: density.data };
  const wavelet = ricker({ peakFrequency: 10, dt: 0.004 });
  const survey = fixedSpread({
    sources: { first: 96, spacing: 200, count: 46, depth: 24 },
    receivers: { first: 16, spacing: 40, count: 230, depth: 24 },
  });
  const time = { samples: 376, dt: 0.008, start: 0 };
  const data = await recordTraces(lab, { model: truth, survey, wavelet, time, spacing: 12, stepError: 0.002 });
  return { truth, smoothDensity: smoothedRock(density, { x: 600, z: 300 }).data, wavelet, data };
}

/** A line to `bottom`, moved by a share of the way to the true model smoothed by 600 × 300 m. */
export function startOf({ truth, smoothDensity }: WuSurvey, bottom: number, share: number): EarthModel {
  const smooth = smoothedRock(velocityOf(truth), { x: 600, z: 300 }).data;
  const velocity = linearStart(truth.grid, bottom).data.map((value, i) => value + share * (smooth[i] - value));
  return { grid: truth.grid, velocity, density: smoothDensity };
}
