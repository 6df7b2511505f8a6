export { builtInModel } from "./built-in-model.ts";
export { checkModel } from "./check-model.ts";
export type { EarthModel, ModelGradient, Parameter } from "./earth-model.ts";
export { createField, type Field, view } from "./field.ts";
export { createGrid, type Grid, type Point } from "./grid.ts";
export { InputError, isInputError } from "./input-error.ts";
export { litError } from "./lit-error.ts";
export { foldPadding, type Padding, padField, padGrid } from "./padding.ts";
export { range } from "./range.ts";
export {
  createResampler,
  type Interpolation,
  type Resampler,
  regrid,
  resample,
  sameGrid,
} from "./resample.ts";
export { resampleModel } from "./resample-model.ts";
export type { AxisLoops, AxisMap } from "./separable.ts";
export { smooth } from "./smooth.ts";
export { smoothModel } from "./smooth-model.ts";
export type { WavefieldBlock } from "./wavefield-block.ts";
