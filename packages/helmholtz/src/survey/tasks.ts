import type { Task } from "@ewald/executor";
import { batchTask } from "./batch-engine.ts";
import { jobTask } from "./shared-engine.ts";

/** What the workers of an executor must serve for `createSurveyModelling`. */
export const helmholtzTasks: readonly Task<never, unknown>[] = [jobTask, batchTask];
