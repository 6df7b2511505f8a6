import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, {
  index: [
    "convolve",
    "correlate",
    "cosineRamp",
    "cosineTaper",
    "createBandPass",
    "createConvolution",
    "createFft",
    "createFilter",
    "createHilbert",
    "createRealFft",
    "envelope",
    "fftFrequencies",
    "fftLength",
    "trapezoid",
    "tukey",
  ],
});
test.run();
