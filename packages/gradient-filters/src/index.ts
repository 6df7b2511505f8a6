export { gaussianFilter } from "./gaussian.ts";
export type { GradientFilter } from "./gradient-filter.ts";
export { illuminationWeights } from "./illumination.ts";
export { type Horizon, maskAbove, maskBelow } from "./masks.ts";
export { type GradientByAngleOptions, gradientByAngle, type TimeLagOptions, timeLagFilter } from "./time-lag.ts";
export {
  type FrequencyScalingOptions,
  frequencyScalingFilter,
  type VelocityExtensionOptions,
  velocityExtensionFilter,
} from "./velocity-extension.ts";
export { waterDepths } from "./water-depths.ts";
