export { type AngleBand, bandWeight, checkAngleBand } from "./angle-band.ts";
export {
  averagedFlow,
  bandRamps,
  type PlaneVector,
  poyntingVector,
  rampWeight,
  scatteringAngle,
} from "./poynting/index.ts";
export { dispersionCircle, type PointStackOptions, type Stacks, slownessPlane } from "./slant-stack/at-point.ts";
export type { SlantStackBand } from "./slant-stack/bin-weights.ts";
export { type SlantStackBlocks, type SlantStackOptions, slantStackCorrelation } from "./slant-stack/correlation.ts";
export { slantStackScratch } from "./slant-stack/scratch.ts";
export { type SlownessPeak, slownessPeaks } from "./slant-stack/slowness-peaks.ts";
export type { SlantStackWindow } from "./slant-stack/window.ts";
