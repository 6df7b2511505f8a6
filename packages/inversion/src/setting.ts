import { checkSurvey, type FrequencyData, type Recording, type Survey, type Wavelet } from "@ewald/acquisition";
import { type Executor, inlineExecutor } from "@ewald/executor";
import { checkModel, type EarthModel, InputError, type Parameter, range } from "@ewald/grid";
import type { BackendChoice } from "@ewald/kernel";
import type { ObjectiveKind } from "./objective.ts";
import { builtInObjectives } from "./objectives.ts";

export type Bounds = Record<Parameter, readonly [number, number]>;

/** What stays the same through an inversion. */
export interface Setting {
  /** Traces, or data that were recorded at single frequencies. */
  readonly data: Recording | readonly FrequencyData[];
  /** Results are on this model's grid. */
  readonly start: EarthModel;
  /** Estimated from the data when absent. */
  readonly wavelet?: Wavelet;
  /** Whether the model's first row is a free surface. Default false: all four sides absorb. */
  readonly freeSurface?: boolean;
  /** The depth in metres above which nothing changes. Default `water`: the water layer of the start, if it has one. */
  readonly fixedAbove?: number | "water";
  /** In m/s and kg/m³. The defaults are physical limits, widened to hold the start. */
  readonly bounds?: Partial<Bounds>;
  /** Its workers must serve `inversionTasks`. By default all runs on this thread. */
  readonly executor?: Executor;
  readonly backend?: BackendChoice;
  /** In bytes, for all workers together. */
  readonly maxMemory?: number;
  /** Objectives from other packages that stages may name. */
  readonly objectives?: readonly ObjectiveKind[];
}

/** A checked setting with its defaults filled in. One lasts for a run, so it can key a cache. */
export interface Context extends Setting {
  readonly survey: Survey;
  readonly freeSurface: boolean;
  readonly bounds: Bounds;
  readonly executor: Executor;
  readonly backend: BackendChoice;
  readonly objectives: readonly ObjectiveKind[];
}

/** From just under the lightest water or weathered rock to the hardest rock of the crust. */
function physicalBounds(parameter: Parameter, [least, most]: readonly [number, number]): [number, number] {
  const [low, high] = parameter === "velocity" ? [1400, 6500] : [900, 3500];
  return [least < low ? least / 2 : low, Math.max(high, 1.1 * most)];
}

function boundsOf(parameter: Parameter, { start, bounds }: Setting): readonly [number, number] {
  const held = range(start[parameter] ?? [2000]);
  const given = bounds?.[parameter];
  if (!given) return physicalBounds(parameter, held);
  if (!(given[0] > 0 && given[0] < given[1]) || (start[parameter] && (held[0] < given[0] || held[1] > given[1])))
    throw new InputError(
      "bad-bounds",
      `bounds.${parameter} is ${given[0]} to ${given[1]}, and the starting model runs from ${held[0].toFixed(0)} to ${held[1].toFixed(0)}. Give positive bounds, lower first, that hold the start.`,
      { parameter, bounds: given, start: held },
    );
  return given;
}

export function surveyOf(data: Setting["data"]): Survey {
  if ("survey" in data) return data.survey;
  if (data.length === 0) throw new InputError("no-data", "There are no data: the list of frequencies is empty.");
  return data[0].survey;
}

export function createContext(setting: Setting): Context {
  const { start, freeSurface = false, executor = inlineExecutor(), backend = "auto" } = setting;
  const survey = surveyOf(setting.data);
  checkModel(start, "The starting model");
  checkSurvey(survey, start.grid, { freeSurface });
  const bounds = { velocity: boundsOf("velocity", setting), density: boundsOf("density", setting) };
  const objectives = [...new Set([...builtInObjectives, ...(setting.objectives ?? [])])];
  return { ...setting, survey, freeSurface, executor, backend, bounds, objectives };
}
