import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, {
  index: ["crosstalk", "gardnerDensity", "radiationPattern", "simultaneousPlan", "stepLengths", "twoStagePlan"],
});

test.run();
