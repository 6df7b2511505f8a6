export { bandRamps, rampWeight } from "./band-ramps.ts";
export { averagedFlow, type PlaneVector, poyntingVector } from "./poynting-vector.ts";
export { scatteringAngle } from "./scattering-angle.ts";
