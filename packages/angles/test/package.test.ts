import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, {
  index: [
    "averagedFlow",
    "bandRamps",
    "bandWeight",
    "checkAngleBand",
    "dispersionCircle",
    "poyntingVector",
    "rampWeight",
    "scatteringAngle",
    "slantStackCorrelation",
    "slantStackScratch",
    "slownessPeaks",
    "slownessPlane",
  ],
});
test.run();
