import { createFilter, type Filter } from "./filter.ts";
import { type Corners, cosineTaper } from "./tapers.ts";

/**
 * A zero-phase, self-adjoint band-pass with cosine flanks and `corners` in Hz.
 * Start them with 0, 0 for a low-pass, or end them with Infinity, Infinity for a high-pass.
 */
export function createBandPass(time: { samples: number; dt: number }, corners: Corners): Filter {
  if (corners.length !== 4 || !corners.every((corner, i) => corner >= (corners[i - 1] ?? 0)))
    throw new RangeError(`The band-pass corners are ${corners.join(", ")}; give four rising frequencies from 0 up.`);
  return createFilter(time, (frequency) => [cosineTaper(frequency, corners), 0]);
}
