import { type Field, type Grid, InputError } from "@ewald/grid";

/** An image I(x, z, h) over the horizontal subsurface half-offset h, which runs from −lags·dx to lags·dx. */
export interface ExtendedImage {
  readonly grid: Grid;
  readonly lags: number;
  /** One field after another: h = lag·dx at node (ix, iz) is at `((lags + lag) * nx + ix) * nz + iz`. */
  readonly data: Float32Array;
}

export const imageLength = ({ nx, nz }: Grid, lags: number): number => (2 * lags + 1) * nx * nz;

/** A view of the image at h = lag·dx. Lag zero is the ordinary image. */
export function atLag({ grid, lags, data }: ExtendedImage, lag: number): Field {
  if (!(Number.isInteger(lag) && Math.abs(lag) <= lags))
    throw new InputError("bad-lag", `The lag is ${lag}; it must be a whole number from ${-lags} to ${lags}.`, { lag });
  const nodes = grid.nx * grid.nz;
  return { grid, data: data.subarray((lags + lag) * nodes, (lags + lag + 1) * nodes) };
}

export function addTo(total: Float32Array, part: Float32Array, factor = 1): Float32Array {
  for (let i = 0; i < total.length; i++) total[i] += factor * part[i];
  return total;
}
