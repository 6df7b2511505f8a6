export { type Boundary, boundaryOf, verticalPoints } from "./boundary.ts";
export { builtInModel } from "./built-in-model.ts";
export { checkModel } from "./check-model.ts";
export { type EarthModel, largestChange, type ModelGradient, mapModel, perturbModel } from "./earth-model.ts";
export { createField, type Field, view } from "./field.ts";
export { gardnerRule } from "./gardner-rule.ts";
export { createGrid, type Grid, type Point } from "./grid.ts";
export { groundOf } from "./ground-of.ts";
export { demand, InputError, isInputError } from "./input-error.ts";
export { litError } from "./lit-error.ts";
export { foldPadding, type Padding, padField, padGrid } from "./padding.ts";
export {
  type InvertedProperty,
  type Parameter,
  type ParameterRow,
  type Property,
  parameterNames,
  parameterTable,
} from "./parameter-table.ts";
export { addAtPoint, densityAt, valueAt } from "./point-density.ts";
export { range } from "./range.ts";
export {
  createResampler,
  type Interpolation,
  type Resampler,
  regrid,
  resample,
  sameGrid,
} from "./resample.ts";
export { createModelResampler, resampleModel } from "./resample-model.ts";
export type { AxisLoops, AxisMap } from "./separable.ts";
export { smooth } from "./smooth.ts";
export { smoothModel } from "./smooth-model.ts";
export { airTerm, fillAir, type Surface, surfaceOn } from "./surface.ts";
export type { WavefieldBlock } from "./wavefield-block.ts";
