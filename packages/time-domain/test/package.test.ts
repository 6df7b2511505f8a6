import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, { index: ["createTimeSolver", "estimateTimeSolver", "highestFrequency", "spacingFor"] });

test.run();
