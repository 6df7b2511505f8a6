import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, {
  index: [
    "ByteCache",
    "inlineExecutor",
    "mapInOrder",
    "packError",
    "serveTasks",
    "share",
    "splitInput",
    "unpackError",
    "webWorkerExecutor",
  ],
  node: ["serveTasks", "threadExecutor"],
});
test.run();
