import type { Field } from "./field.ts";
import { InputError } from "./input-error.ts";
import { type AxisMap, applySeparable, averagingMap } from "./separable.ts";

function mirror(index: number, cells: number): number {
  if (index >= 0 && index < cells) return index;
  const place = ((index % (2 * cells)) + 2 * cells) % (2 * cells);
  return Math.min(place, 2 * cells - 1 - place);
}

function gaussian(cells: number, sigma: number): AxisMap {
  // Beyond twice the axis a wider Gaussian gives the same mean.
  const width = Math.min(sigma, 2 * cells);
  const reach = Math.ceil(4 * width);
  const shape = new Float64Array(reach + 1).map((_, distance) =>
    distance ? Math.exp(-0.5 * (distance / width) ** 2) : 1,
  );
  const centres = Array.from({ length: cells }, (_, i) => i);
  return averagingMap(cells, centres, reach, (distance) => shape[distance], mirror);
}

/** Gaussian smoothing with standard deviations in metres. Edges mirror, so it keeps the mean and is its own adjoint. */
export function smooth({ grid, data }: Field, sigma: { x: number; z: number }): Field {
  if (!(sigma.x >= 0 && sigma.z >= 0))
    throw new InputError(
      "bad-smoothing",
      `Smoothing lengths are ${sigma.x} and ${sigma.z} m; neither may be negative.`,
      sigma,
    );
  return {
    grid,
    data: applySeparable(data, gaussian(grid.nx, sigma.x / grid.dx), gaussian(grid.nz, sigma.z / grid.dz)),
  };
}
