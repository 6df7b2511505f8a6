import type { EarthModel } from "./earth-model.ts";
import { smooth } from "./smooth.ts";

/** The model with its slowness, which keeps traveltimes, and its density smoothed by a Gaussian of `sigma` metres. */
export function smoothModel(model: EarthModel, sigma: { x: number; z: number }): EarthModel {
  const { grid, velocity, density } = model;
  const inverse = (value: number): number => 1 / value;
  return {
    ...model,
    velocity: smooth({ grid, data: velocity.map(inverse) }, sigma).data.map(inverse),
    ...(density && { density: smooth({ grid, data: density }, sigma).data }),
  };
}
