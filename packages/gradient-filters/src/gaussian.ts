import { type Grid, smooth } from "@ewald/grid";
import { checkOption } from "./check-option.ts";
import { checkGradient, type GradientFilter } from "./gradient-filter.ts";

/** Gaussian smoothing with standard deviations in metres. It is symmetric and keeps the mean. */
export function gaussianFilter({
  grid,
  sigmaX,
  sigmaZ,
}: {
  grid: Grid;
  sigmaX: number;
  sigmaZ: number;
}): GradientFilter {
  for (const [option, sigma] of Object.entries({ sigmaX, sigmaZ }))
    checkOption(option, sigma, sigma >= 0, "zero or more metres");
  return (gradient) => {
    checkGradient(grid, gradient);
    return smooth({ grid, data: gradient }, { x: sigmaX, z: sigmaZ }).data;
  };
}
