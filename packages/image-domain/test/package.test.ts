import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, {
  index: [
    "angleGather",
    "assessGathers",
    "atLag",
    "createBornOperator",
    "imageDomain",
    "imageDomainTasks",
    "migrate",
    "migrationSchema",
    "offsetGather",
  ],
});
test.run();
