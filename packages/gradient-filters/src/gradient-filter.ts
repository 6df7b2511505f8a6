import { type Grid, InputError } from "@ewald/grid";

/** A reusable linear map of a gradient or an image. It returns a new array and leaves its argument as it is. */
export type GradientFilter = (gradient: Float32Array) => Float32Array;

export function checkGradient({ nx, nz }: Grid, { length }: Float32Array): void {
  if (length !== nx * nz)
    throw new InputError(
      "gradient-size",
      `The gradient has ${length} values, but the filter's grid of ${nx} × ${nz} has ${nx * nz} nodes.`,
      { length, nx, nz },
    );
}
