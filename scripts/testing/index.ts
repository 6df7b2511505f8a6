export { relativeError, seededRandom } from "./numbers.ts";
export { testPackage } from "./package.ts";
export { sharedData, testIf, testWithData } from "./skips.ts";
export { sourceThreads, sourceWorker } from "./threads.ts";
