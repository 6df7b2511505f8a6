import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, {
  index: ["createSolver", "createSurveyModelling", "estimateSolverMemory", "estimateSurveyMemory", "helmholtzTasks"],
});
test.run();
