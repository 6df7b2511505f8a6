import type { Field } from "./field.ts";
import type { Grid } from "./grid.ts";

/** Nodes added on each side. */
export interface Padding {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export function padGrid(grid: Grid, { left, right, top, bottom }: Padding): Grid {
  const { nx, nz, dx, dz, x0, z0 } = grid;
  return { nx: nx + left + right, nz: nz + top + bottom, dx, dz, x0: x0 - left * dx, z0: z0 - top * dz };
}

/** The cell of an axis whose value continues out to `index`. */
export const clamp = (index: number, length: number): number => Math.min(Math.max(index, 0), length - 1);

/** The field continued outward by copies of its edge, written to `out` if that is given. */
export function padField({ grid, data }: Field, padding: Padding, out?: Float32Array): Field {
  const padded = padGrid(grid, padding);
  const result = out ?? new Float32Array(padded.nx * padded.nz);
  for (let ix = 0; ix < padded.nx; ix++) {
    const from = clamp(ix - padding.left, grid.nx) * grid.nz;
    const to = ix * padded.nz + padding.top;
    result.fill(data[from], to - padding.top, to);
    result.set(data.subarray(from, from + grid.nz), to);
    result.fill(data[from + grid.nz - 1], to + grid.nz, to + grid.nz + padding.bottom);
  }
  return { grid: padded, data: result };
}

/** The adjoint of `padField`: each padding node is added to the edge node that it copies. */
export function foldPadding({ grid: padded, data }: Field, padding: Padding): Field {
  const { left, right, top, bottom } = padding;
  const grid = padGrid(padded, { left: -left, right: -right, top: -top, bottom: -bottom });
  const result = new Float32Array(grid.nx * grid.nz);
  for (let ix = 0; ix < padded.nx; ix++) {
    const to = clamp(ix - left, grid.nx) * grid.nz;
    const from = ix * padded.nz;
    let iz = 0;
    for (; iz < top; iz++) result[to] += data[from + iz];
    for (const end = Math.min(top + grid.nz, padded.nz); iz < end; iz++) result[to + iz - top] += data[from + iz];
    for (; iz < padded.nz; iz++) result[to + grid.nz - 1] += data[from + iz];
  }
  return { grid, data: result };
}
