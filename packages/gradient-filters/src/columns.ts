import type { Grid } from "@ewald/grid";

/** A length rounded up to whole vectors of any back end. */
export function padded(length: number): number {
  return 16 * Math.ceil(length / 16);
}

/** Copies a field to `columns`, where each column is padded to whole vectors with zeros. */
export function padColumns({ nx, nz }: Grid, field: Float32Array, columns: Float32Array): void {
  const stride = padded(nz);
  columns.fill(0);
  for (let ix = 0; ix < nx; ix++) columns.set(field.subarray(ix * nz, (ix + 1) * nz), ix * stride);
}

/** The field in padded `columns`, as a new array. */
export function cropColumns({ nx, nz }: Grid, columns: Float32Array): Float32Array {
  const stride = padded(nz);
  const field = new Float32Array(nx * nz);
  for (let ix = 0; ix < nx; ix++) field.set(columns.subarray(ix * stride, ix * stride + nz), ix * nz);
  return field;
}
