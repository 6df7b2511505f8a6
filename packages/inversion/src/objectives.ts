import type { Task } from "@ewald/executor";
import { helmholtzTasks } from "@ewald/helmholtz";
import { frequencyDomain } from "./frequency-domain/objective.ts";
import type { FrequencyDomainStage } from "./frequency-domain/stage.ts";
import { transformTask } from "./frequency-domain/transform-task.ts";
import type { ObjectiveKind } from "./objective.ts";
import { compareTask } from "./time-domain/compare-task.ts";
import { timeDomain } from "./time-domain/objective.ts";
import { simulateTask } from "./time-domain/simulate-task.ts";
import type { TimeDomainStage } from "./time-domain/stage.ts";

export const builtInObjectives: readonly ObjectiveKind[] = [frequencyDomain, timeDomain];

export type BuiltInStage = FrequencyDomainStage | TimeDomainStage;

/** What the workers of an inversion's executor must serve. */
export const inversionTasks: readonly Task<never, unknown>[] = [
  ...helmholtzTasks,
  transformTask,
  simulateTask,
  compareTask,
];
