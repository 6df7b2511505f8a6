import { helmholtzTasks } from "@ewald/helmholtz";
import { frequencyDomain } from "./frequency-domain/objective.ts";
import type { FrequencyDomainStage } from "./frequency-domain/stage.ts";
import type { ObjectiveKind } from "./objective.ts";
import { simulateTask } from "./time-domain/simulate-task.ts";

export const builtInObjectives: readonly ObjectiveKind[] = [frequencyDomain];

export type BuiltInStage = FrequencyDomainStage;

/** What the workers of an inversion's executor must serve. */
export const inversionTasks = [...helmholtzTasks, simulateTask];
