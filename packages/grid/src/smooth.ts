import type { Field } from "./field.ts";
import { InputError } from "./input-error.ts";
import { type AxisMap, applySeparable, averagingMap } from "./separable.ts";

function mirror(index: number, cells: number): number {
  const place = ((index % (2 * cells)) + 2 * cells) % (2 * cells);
  return Math.min(place, 2 * cells - 1 - place);
}

function gaussian(cells: number, sigma: number): AxisMap {
  // Beyond twice the axis a wider Gaussian gives the same mean.
  const width = Math.min(sigma, 2 * cells);
  const shape = (distance: number): number => (distance === 0 ? 1 : Math.exp(-0.5 * (distance / width) ** 2));
  return averagingMap(
    cells,
    Array.from({ length: cells }, (_, i) => i),
    Math.ceil(4 * width),
    shape,
    mirror,
  );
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
