import { testPackage } from "@ewald/testing";
import { test } from "uvu";

const names = ["allocate", "attach", "bytesOf", "defineKernel", "loadBackend"];
testPackage(import.meta.url, { index: names, browser: names });
test.run();
