import type { Floats, Vector } from "@ewald/kernel";
import { type AngleBand, checkAngleBand, edgeWidth } from "../angle-band.ts";

/** The offset and slope of the line whose clipping to [0, 1] is the weight of angles below `limit`. */
function ramp(limit: number): [offset: number, slope: number] {
  const width = edgeWidth(limit);
  return width > 0 ? [0.5 + limit / width, -1 / width] : [limit / 180, 0];
}

/** The table from which a kernel weighs angles: four floats for each band. */
export function bandRamps(bands: readonly AngleBand[]): Float32Array {
  return Float32Array.from(bands.flatMap((band) => checkAngleBand(band).flatMap(ramp)));
}

/** `bandWeight` inside a kernel, for entry `band` of a table from `bandRamps`. */
export function rampWeight(ramps: Floats, band: number, theta: Vector): Vector {
  const below = (at: number): Vector =>
    theta
      .mul(ramps.get(at + 1))
      .add(ramps.get(at))
      .max(0)
      .min(1);
  return below(4 * band + 2).sub(below(4 * band));
}
