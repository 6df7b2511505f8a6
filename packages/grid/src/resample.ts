import type { Field } from "./field.ts";
import type { Grid } from "./grid.ts";
import { clamp } from "./padding.ts";
import { type AxisLoops, type AxisMap, applySeparable, averagingMap, transposeMap } from "./separable.ts";

/** `cubic` keeps more of the detail that the coarser grid can carry; `linear` never overshoots. */
export type Interpolation = "linear" | "cubic";

const shapes: Record<Interpolation, { reach: number; weight(t: number): number }> = {
  linear: { reach: 1, weight: (t) => Math.max(0, 1 - t) },
  // Catmull-Rom.
  cubic: { reach: 2, weight: (t) => (t < 1 ? 1 + t * t * (1.5 * t - 2.5) : t < 2 ? -0.5 * (t - 1) * (t - 2) ** 2 : 0) },
};

type Axis = readonly [cells: number, spacing: number, origin: number];

function axisMap([inputs, from, start]: Axis, [outputs, to, origin]: Axis, interpolation: Interpolation): AxisMap {
  const { reach, weight } = shapes[interpolation];
  const stretch = Math.max(1, to / from);
  const centres = new Float64Array(outputs);
  for (let i = 0; i < outputs; i++) {
    // A node that both axes have is copied, whatever the rounding of its position.
    const centre = (origin + i * to - start) / from;
    centres[i] = Math.abs(centre - Math.round(centre)) < 1e-9 ? Math.round(centre) : centre;
  }
  return averagingMap(inputs, centres, reach * stretch, (distance) => weight(distance / stretch), clamp);
}

/** A linear map between two grids, with its exact adjoint. */
export interface Resampler {
  apply(data: Float32Array): Float32Array;
  adjoint(data: Float32Array): Float32Array;
}

/**
 * Interpolates onto a finer grid and averages, against aliasing, onto a coarser one. Edge values continue outward.
 * `loops` may put vectorised ones in the place of plain JavaScript.
 */
export function createResampler(
  from: Grid,
  to: Grid,
  interpolation: Interpolation = "cubic",
  loops?: AxisLoops,
): Resampler {
  if (sameGrid(from, to)) return { apply: (data) => data.slice(), adjoint: (data) => data.slice() };
  const x = axisMap([from.nx, from.dx, from.x0], [to.nx, to.dx, to.x0], interpolation);
  const z = axisMap([from.nz, from.dz, from.z0], [to.nz, to.dz, to.z0], interpolation);
  let transposed: [AxisMap, AxisMap] | undefined;
  return {
    apply: (data) => applySeparable(data, x, z, loops),
    adjoint(data) {
      transposed ??= [transposeMap(x), transposeMap(z)];
      return applySeparable(data, ...transposed, loops);
    },
  };
}

export function resample(field: Field, grid: Grid, interpolation: Interpolation = "cubic"): Field {
  return { grid, data: createResampler(field.grid, grid, interpolation).apply(field.data) };
}

export function sameGrid(a: Grid, b: Grid): boolean {
  return (["nx", "nz", "dx", "dz", "x0", "z0"] as const).every((key) => a[key] === b[key]);
}

/** The grid over the same extent with the fewest nodes that are at most `dx` and `dz` apart. */
export function regrid(grid: Grid, dx: number, dz = dx): Grid {
  const divide = (cells: number, spacing: number, most: number): [number, number] => {
    const length = (cells - 1) * spacing;
    const intervals = Math.ceil(length / most - 1e-9);
    return intervals < 1 ? [1, most] : intervals === cells - 1 ? [cells, spacing] : [intervals + 1, length / intervals];
  };
  const [x, z] = [divide(grid.nx, grid.dx, dx), divide(grid.nz, grid.dz, dz)];
  return { nx: x[0], nz: z[0], dx: x[1], dz: z[1], x0: grid.x0, z0: grid.z0 };
}
