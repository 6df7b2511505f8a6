import { foldPadding } from "@ewald/grid";
import { DERIVATIVES } from "./differentiate.ts";
import type { Domain } from "./domain.ts";

export type Derivative = (typeof DERIVATIVES)[number];

export const derivativesLength = ({ padded, pitch }: Domain): number => padded.nx * DERIVATIVES.length * pitch;

/** Adds one of the rows that `differentiate` wrote to a field on the padded grid, or makes a field of it. */
export function addDerivative(
  { padded, pitch }: Domain,
  rows: Float32Array,
  name: Derivative,
  total?: Float32Array,
): Float32Array {
  const { nx, nz } = padded;
  const row = DERIVATIVES.indexOf(name);
  const result = total ?? new Float32Array(nx * nz);
  for (let x = 0; x < nx; x++) {
    const from = (x * DERIVATIVES.length + row) * pitch + 1;
    if (total) for (let z = 0; z < nz; z++) total[x * nz + z] += rows[from + z];
    else result.set(rows.subarray(from, from + nz), x * nz);
  }
  return result;
}

/** A gradient on the padded grid, with the padding added to the edge that it copies. */
export const fold = ({ padded, padding }: Domain, data: Float32Array): Float32Array =>
  foldPadding({ grid: padded, data }, padding).data;

/** The part of a field on the padded grid that lies on the model's. */
export function crop({ grid, padded, padding }: Domain, data: Float32Array): Float32Array {
  const inside = new Float32Array(grid.nx * grid.nz);
  for (let x = 0; x < grid.nx; x++) {
    const top = (x + padding.left) * padded.nz + padding.top;
    inside.set(data.subarray(top, top + grid.nz), x * grid.nz);
  }
  return inside;
}

export function addScaled(total: Float32Array, part: Float32Array, factor: number): Float32Array {
  for (let i = 0; i < total.length; i++) total[i] += factor * part[i];
  return total;
}
