import type { Task } from "@ewald/executor";
import { modellingTasks } from "@ewald/modelling";
import type { ObjectiveKind } from "./context.ts";
import { elasticDataTask, elasticGradientTask } from "./elastic/shot-tasks.ts";
import { frequencyDomain } from "./frequency-domain/objective.ts";
import type { FrequencyDomainStage } from "./frequency-domain/stage.ts";
import { termTask } from "./frequency-domain/term-task.ts";
import { transformTask } from "./frequency-domain/transform-task.ts";
import { compareTask } from "./time-domain/compare-task.ts";
import { timeDomain } from "./time-domain/objective.ts";
import type { TimeDomainStage } from "./time-domain/stage.ts";
import { type TraveltimeStage, traveltime } from "./traveltime/objective.ts";
import { pickTask } from "./traveltime/picked-shots.ts";

export const builtInObjectives: readonly ObjectiveKind[] = [frequencyDomain, timeDomain, traveltime];

export type BuiltInStage = FrequencyDomainStage | TimeDomainStage | TraveltimeStage;

/** What the workers of a problem's executor must serve. */
export const problemTasks: readonly Task<never, unknown>[] = [
  ...modellingTasks,
  transformTask,
  termTask,
  pickTask,
  compareTask,
  elasticDataTask,
  elasticGradientTask,
];
