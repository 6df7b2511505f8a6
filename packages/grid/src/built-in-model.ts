import type { EarthModel } from "./earth-model.ts";
import { createField } from "./field.ts";
import type { Grid } from "./grid.ts";

/** The top of each bed as a fraction of the depth before folding and faulting, and its velocity and density. */
const beds: readonly (readonly [top: number, velocity: number, density: number])[] = [
  [0, 1650, 1850],
  [0.1, 1820, 1950],
  [0.16, 1700, 1900],
  [0.21, 2100, 2080],
  [0.27, 1950, 2120],
  [0.32, 2500, 2200],
  [0.38, 2250, 2050],
  [0.43, 2900, 2300],
  [0.5, 2600, 2330],
  [0.55, 3500, 2400],
  [0.62, 3050, 2250],
  [0.68, 3900, 2450],
  [0.76, 3500, 2500],
  [0.83, 4400, 2550],
  [0.92, 4700, 2600],
];

/** Normal faults: where each meets the surface, how far it moves sideways over the whole depth, and its throw. */
const faults = [
  { at: 0.33, lean: -0.2, drop: 0.07 },
  { at: 0.58, lean: 0.16, drop: 0.06 },
  { at: 0.72, lean: 0.2, drop: 0.05 },
];

const SEA_FLOOR = 0.04;

/** Velocity and density at fractions `u` of the width and `w` of the depth. */
function rock(u: number, w: number): readonly [number, number] {
  if (w < SEA_FLOOR) return [1500, 1000];
  if (((u - 0.47) / 0.06) ** 2 + ((w - 0.3) / 0.025) ** 2 < 1) return [2050, 1900];
  const growth = Math.min(1, 3 * w);
  let depth = w + growth * (0.13 * Math.exp(-(((u - 0.47) / 0.24) ** 2)) + 0.012 * Math.sin(15 * u) + 0.05 * (0.5 - u));
  for (const { at, lean, drop } of faults) if ((u - at - lean * w) * lean > 0) depth -= growth * drop;
  const [top, velocity, density] = beds.findLast(([top]) => top <= depth) ?? beds[0];
  return [velocity + 600 * (depth - top), density];
}

/**
 * A model of this project's own, stretched over any grid: shallow water above folded beds of 1650 to 4900 m/s, cut by
 * three normal faults, with a gas lens in the crest. Its density does not follow its velocity.
 */
export function builtInModel(grid: Grid): EarthModel & { readonly density: Float32Array } {
  const { nx, nz, dx, dz, x0, z0 } = grid;
  const [width, depth] = [Math.max(1, nx - 1) * dx, Math.max(1, nz - 1) * dz];
  const property = (which: 0 | 1): Float32Array =>
    createField(grid, (x, z) => rock((x - x0) / width, (z - z0) / depth)[which]).data;
  return { grid, velocity: property(0), density: property(1) };
}
