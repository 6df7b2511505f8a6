import { InputError } from "@ewald/grid";

/** A range of the scattering angle Θ in degrees: 0° is transmission and 180° is back-scattering. */
export type AngleBand = readonly [low: number, high: number];

/** Degrees over which a band's weight goes between one and zero (Luo and Xie, 2017). */
const EDGE_WIDTH = 5;

/** Returns the band, or throws an `InputError` unless 0 ≤ low < high ≤ 180. */
export function checkAngleBand(band: AngleBand): AngleBand {
  if (Array.isArray(band) && band.length === 2 && band.every(Number.isFinite)) {
    const [low, high] = band;
    if (low >= 0 && low < high && high <= 180) return band;
  }
  throw new InputError(
    "bad-angle-band",
    `The scattering-angle band is [${band}]; give [low, high] in degrees, with 0 ≤ low < high ≤ 180.`,
    { band },
  );
}

/**
 * The band's trapezoid at Θ = `theta` degrees. Each edge is a 5° ramp centred on its limit, so adjacent bands sum to
 * the band that spans them. A ramp narrows where it would cross 0° or 180°, and a limit at either has none.
 */
export function bandWeight([low, high]: AngleBand, theta: number): number {
  return weightBelow(high, theta) - weightBelow(low, theta);
}

function weightBelow(limit: number, theta: number): number {
  if (limit <= 0) return 0;
  if (limit >= 180) return 1;
  return Math.min(1, Math.max(0, 0.5 + (limit - theta) / edgeWidth(limit)));
}

/** The width in degrees of the ramp that is centred on `limit`. */
export function edgeWidth(limit: number): number {
  return Math.min(EDGE_WIDTH, 2 * limit, 2 * (180 - limit));
}
