import ndarray, { type NdArray } from "ndarray";
import type { Grid } from "./grid.ts";

/** One value at each node of a grid. Plain data, so it can be sent to a worker. */
export interface Field {
  readonly grid: Grid;
  readonly data: Float32Array;
}

/** A field of zeros, of one value, or of a function of position in metres. */
export function createField(grid: Grid, fill: number | ((x: number, z: number) => number) = 0): Field {
  const { nx, nz, dx, dz, x0, z0 } = grid;
  const data = new Float32Array(nx * nz);
  if (typeof fill === "number") data.fill(fill);
  else
    for (let ix = 0; ix < nx; ix++)
      for (let iz = 0; iz < nz; iz++) data[ix * nz + iz] = fill(x0 + ix * dx, z0 + iz * dz);
  return { grid, data };
}

/** The field as an ndarray of shape [nx, nz] over the same memory. */
export function view({ grid, data }: Field): NdArray<Float32Array> {
  return ndarray(data, [grid.nx, grid.nz]);
}
