import type { Grid } from "@ewald/grid";
import { Matrix, solve } from "ml-matrix";
import { indices } from "../complex.ts";

/** Coefficients in each polynomial of the mass term. */
export const POWERS = 3;

/** Weights are fitted from no wavenumber up to the stated one, kept between these points per wavelength. */
const FITTED = { fewest: 3.2, most: 8 };

/** An error in amplitude counts this much against one in wavenumber, which grows with distance. */
const AMPLITUDE_WEIGHT = 0.004;

/** The stiffness of the term DD (see `TERMS`) over the sum of DA's and AD's. This one makes the Laplacian isotropic. */
export const CROSS = 1 / 6;

/** Points are spread by [a, 1 − 2a, a] along the coarser axis, where no weights can make the amplitude right. */
export const spreading = ({ dx, dz }: Grid): { x: number; z: number } => ({
  x: Math.max(1 - (dz / dx) ** 2, 0) / 24,
  z: Math.max(1 - (dx / dz) ** 2, 0) / 24,
});

/**
 * The mass term q·Σ w[term][power]·q^power, where q = (k·h)² for a node's wavenumber k and the larger spacing h.
 * Least squares make the stencil's symbol vanish on the circle of radius k, which gives the phase, and cross it with
 * the true slope, which gives the amplitude, for every k up to that of `pointsPerWavelength`.
 */
export function fitWeights(grid: Grid, pointsPerWavelength: number): Float32Array {
  const h = Math.max(grid.dx, grid.dz);
  const [dx, dz] = [grid.dx / h, grid.dz / h];
  const highest = (2 * Math.PI) / Math.min(Math.max(pointsPerWavelength / 1.05, FITTED.fewest), FITTED.most);
  const [spread, cell] = [spreading(grid), [0, dz / dx, dx / dz, CROSS * (dz / dx + dx / dz)]];
  const unknowns = 4 * POWERS;
  // A slight pull toward zero settles the combinations that a very fine axis leaves free.
  const rows = indices(unknowns).map((i) => indices(unknowns).map((j) => (i === j ? 1e-8 : 0) as number));
  const wanted = rows.map(() => 0);

  const [radii, angles] = [10, 8];
  for (const radius of indices(radii))
    for (const angle of indices(angles)) {
      const k = highest * Math.sin(((radius + 0.5) * Math.PI) / (2 * radii));
      const theta = ((angle + 0.5) * Math.PI) / (2 * angles);
      const [a, b] = [dx * Math.cos(theta), dz * Math.sin(theta)];
      const [X, Z] = [2 - 2 * Math.cos(k * a), 2 - 2 * Math.cos(k * b)];
      const [slopeX, slopeZ] = [2 * a * Math.sin(k * a), 2 * b * Math.sin(k * b)];
      const [meanX, meanZ] = [1 - X / 4, 1 - Z / 4];
      const symbols = [meanX * meanZ, X * meanZ, meanX * Z, X * Z];
      const slopes = [
        -(slopeX * meanZ + meanX * slopeZ) / 4,
        slopeX * meanZ - (X * slopeZ) / 4,
        meanX * slopeZ - (slopeX * Z) / 4,
        slopeX * Z + X * slopeZ,
      ];
      const demand = (terms: number[], value: number, weight: number): void => {
        rows.push(terms.flatMap((term) => indices(POWERS).map((power) => weight * term * k ** (2 * power + 2))));
        wanted.push(weight * terms.reduce((total, term, i) => total + term * cell[i], value * dx * dz));
      };
      const passed = ((1 - spread.x * X) * (1 - spread.z * Z)) ** 2;
      demand(symbols, 0, 1 / (k * k * dx * dz));
      demand(slopes, -2 * k * passed, AMPLITUDE_WEIGHT / (k * dx * dz));
    }
  return Float32Array.from(solve(new Matrix(rows), Matrix.columnVector(wanted)).to1DArray());
}
