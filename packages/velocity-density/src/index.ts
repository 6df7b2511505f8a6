export { type Crosstalk, crosstalk, type Disc } from "./crosstalk.ts";
export { gardnerDensity } from "./gardner-density.ts";
export { simultaneousPlan, type TwoStageOptions, twoStagePlan } from "./plans.ts";
export { radiationPattern } from "./radiation-pattern.ts";
export { type StepLengths, stepLengths } from "./step-lengths.ts";
