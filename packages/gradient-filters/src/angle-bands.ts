import { type Grid, InputError } from "@ewald/grid";
import { checkGradient, type GradientFilter } from "./gradient-filter.ts";

/** Makes the filter that passes |K| ≤ `fraction` · 2ω/v. */
export type LowPass = (fraction: number) => GradientFilter;

/**
 * Splits a gradient into the bands between successive `limits` of Θ, by |K| = (2ω/v) sin(Θ/2). Each band is a
 * difference of low-passes, of which that at 180° is the identity, so adjacent bands sum to the band that spans them.
 */
export function angleBands(
  grid: Grid,
  limits: readonly number[],
  lowPass: LowPass,
): (gradient: Float32Array) => Float32Array[] {
  const rising = (limit: number, i: number): boolean =>
    Number.isFinite(limit) && limit <= 180 && (i ? limit > limits[i - 1] : limit >= 0);
  if (!Array.isArray(limits) || limits.length < 2 || !limits.every(rising))
    throw new InputError(
      "bad-angle-band",
      `The scattering angles are [${limits}]; give two or more that rise, from 0 to 180 degrees.`,
      { band: limits },
    );
  const filters = limits.map((limit): GradientFilter => {
    if (limit === 0) return (gradient) => new Float32Array(gradient.length);
    return limit === 180 ? (gradient) => gradient.slice() : lowPass(Math.sin((limit * Math.PI) / 360));
  });
  return (gradient) => {
    checkGradient(grid, gradient);
    const below = filters.map((filter) => filter(gradient));
    for (let band = below.length - 1; band > 0; band--) {
      const [lower, upper] = [below[band - 1], below[band]];
      for (let i = 0; i < upper.length; i++) upper[i] -= lower[i];
    }
    return below.slice(1);
  };
}

/** The filter for one band. */
export function bandPass(grid: Grid, [low, high]: readonly [number, number], lowPass: LowPass): GradientFilter {
  const split = angleBands(grid, [low, high], lowPass);
  return (gradient) => split(gradient)[0];
}
