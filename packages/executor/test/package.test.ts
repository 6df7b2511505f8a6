import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, {
  index: ["inlineExecutor", "serveTasks", "webWorkerExecutor"],
  node: ["serveTasks", "threadExecutor"],
});
test.run();
