export type { EarthModel, ModelGradient, Parameter } from "./earth-model.ts";
export { createField, type Field, view } from "./field.ts";
export { createGrid, type Grid, type Point } from "./grid.ts";
export { InputError, isInputError } from "./input-error.ts";
export type { WavefieldBlock } from "./wavefield-block.ts";
