export { createBandPass } from "./band-pass.ts";
export { convolve, correlate, createConvolution } from "./convolve.ts";
export { createFft, type Fft, fftFrequencies, fftLength, type Shape } from "./fft.ts";
export { createFilter, type Filter, type Response, type Samples } from "./filter.ts";
export { createHilbert, envelope } from "./hilbert.ts";
export { createRealFft, type RealFft } from "./real-fft.ts";
export { type Corners, cosineRamp, cosineTaper, trapezoid, tukey } from "./tapers.ts";
