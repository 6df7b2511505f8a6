import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, {
  index: [
    "frequencyScalingFilter",
    "gaussianFilter",
    "gradientByAngle",
    "illuminationWeights",
    "maskAbove",
    "maskBelow",
    "timeLagFilter",
    "velocityExtensionFilter",
    "waterDepths",
  ],
});
test.run();
