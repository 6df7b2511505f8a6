import { type AngleBand, bandWeight, checkAngleBand } from "../angle-band.ts";
import { BINS } from "./kernel-parts.ts";

export interface SlantStackBand {
  readonly scatteringAngle: AngleBand;
  /** Weighs each pair by sin²(Θ/2) too, which is how a density contrast radiates. */
  readonly densityPattern?: boolean;
  /**
   * Counts as back-scattering what the plane waves leave out of the conventional product: near fields, and waves that
   * the window's dispersion circle misses. The full band is then exactly that product. On, unless `densityPattern` is.
   */
  readonly remainder?: boolean;
}

/** Samples of a band's trapezoid from 0° to 180°. */
const SAMPLES = 3600;

/**
 * Band b is `wholes[b]` times the conventional product, plus `weights[b * BINS + bin]` times the pairs in each bin of
 * Θ. `used` is 1 for the bins that some band weighs, and the others are never computed.
 */
export function binWeights(
  bands: readonly SlantStackBand[],
  angles: number,
): Record<"wholes" | "weights" | "used", Float32Array> {
  const [wholes, weights, used] = [bands.length, bands.length * BINS, BINS].map((length) => new Float32Array(length));
  for (const [b, { scatteringAngle, densityPattern = false, remainder = !densityPattern }] of bands.entries()) {
    checkAngleBand(scatteringAngle);
    wholes[b] = remainder ? bandWeight(scatteringAngle, 180) : 0;
    for (let i = 0; i < SAMPLES; i++) {
      const fraction = (i + 0.5) / SAMPLES;
      const pattern = densityPattern ? Math.sin((Math.PI * fraction) / 2) ** 2 : 1;
      const weight = bandWeight(scatteringAngle, 180 * fraction) * pattern - wholes[b];
      if (weight === 0) continue;
      // The mean over a bin, over N² for two means of N stacks. The end bins are half as wide and hold each pair twice.
      const bin = Math.round((fraction * angles) / 2);
      weights[b * BINS + bin] += weight / (2 * SAMPLES * angles);
      used[bin] = 1;
    }
  }
  return { wholes, weights, used };
}
