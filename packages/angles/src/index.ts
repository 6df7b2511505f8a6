export { type AngleBand, bandWeight, checkAngleBand } from "./angle-band.ts";
