import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, { index: ["clusterExecutor", "redactUrl", "startWorker"] });
test.run();
