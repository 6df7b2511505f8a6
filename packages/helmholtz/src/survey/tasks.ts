import { batchTask } from "./batch-engine.ts";
import { jobTask } from "./shared-engine.ts";

/** What the workers of an executor must serve for `createSurveyModelling`. */
export const helmholtzTasks = [jobTask, batchTask] as const;
