import { type Grid, InputError } from "@ewald/grid";
import { cosineRamp } from "@ewald/spectral";
import { checkOption } from "./check-option.ts";

/** A depth z in metres, for the whole grid or for each column. */
export type Horizon = number | ArrayLike<number>;

/** Weights that are 0 above `depth` and rise to 1 over the `taper` metres below it. */
export function maskAbove(grid: Grid, depth: Horizon, taper = 0): Float32Array {
  return mask(grid, depth, taper, 1);
}

/** Weights that are 0 below `depth` and rise to 1 over the `taper` metres above it. */
export function maskBelow(grid: Grid, depth: Horizon, taper = 0): Float32Array {
  return mask(grid, depth, taper, -1);
}

function mask({ nx, nz, dz, z0 }: Grid, horizon: Horizon, taper: number, inward: 1 | -1): Float32Array {
  checkOption("taper", taper, taper >= 0, "zero or more metres");
  if (typeof horizon !== "number" && horizon.length !== nx)
    throw new InputError(
      "horizon-size",
      `The mask has ${horizon.length} depths; give one, or one for each of the grid's ${nx} columns.`,
      { length: horizon.length, nx },
    );
  const weights = new Float32Array(nx * nz);
  for (let ix = 0; ix < nx; ix++) {
    const depth = typeof horizon === "number" ? horizon : horizon[ix];
    checkOption("depth", depth, true, "a finite number of metres");
    for (let iz = 0; iz < nz; iz++) weights[ix * nz + iz] = cosineRamp(inward * (z0 + iz * dz - depth), 0, taper);
  }
  return weights;
}
