import { checkSurvey, type Survey } from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import {
  boundaryOf,
  checkModel,
  InputError,
  type InvertedProperty,
  parameterNames,
  parameterTable,
  range,
  verticalPoints,
} from "@ewald/grid";
import { cacheOf } from "./cache.ts";
import type { Bounds, Context, Setting } from "./context.ts";
import { builtInObjectives } from "./objectives.ts";

/** In m/s: loose, dry soil. */
const SOIL = 100;

function boundsOf(parameter: InvertedProperty, setting: Setting): readonly [number, number] {
  const { start, bounds, topography } = setting;
  const [usual, high] = parameterTable[parameter].bounds;
  const land = topography || (setting.freeSurface && verticalPoints(setting).receiver);
  const low = land && parameter === "velocity" ? SOIL : usual;
  const values = start[parameter];
  const held = range((values?.includes(0) ? values.filter(Boolean) : values) ?? [low]);
  const given = bounds?.[parameter];
  if (!given) return [held[0] < low ? held[0] / 2 : low, Math.max(high, 1.1 * held[1])];
  if (!(given[0] > 0 && given[0] < given[1]) || (start[parameter] && (held[0] < given[0] || held[1] > given[1])))
    throw new InputError(
      "bad-bounds",
      `bounds.${parameter} is ${given[0]} to ${given[1]}, and the starting model runs from ${held[0].toFixed(0)} to ${held[1].toFixed(0)}. Give positive bounds, lower first, that hold the start.`,
      { parameter, bounds: given, start: held },
    );
  return given;
}

function surveyOf(data: Setting["data"]): Survey {
  if ("survey" in data) return data.survey;
  if (data.length === 0) throw new InputError("no-data", "There are no data: the list of frequencies is empty.");
  return data[0].survey;
}

/** Checks a setting, and fills in its defaults. */
export function createContext(setting: Setting): Context {
  const { start, executor = inlineExecutor(), backend = "auto" } = setting;
  const survey = surveyOf(setting.data);
  checkModel(start, "The starting model");
  checkSurvey(survey, start.grid, setting);
  const bounds = Object.fromEntries(parameterNames.map((name) => [name, boundsOf(name, setting)])) as Required<Bounds>;
  const objectives = [...new Set([...builtInObjectives, ...(setting.objectives ?? [])])];
  return { ...setting, ...boundaryOf(setting), survey, executor, backend, bounds, objectives, cache: cacheOf(setting) };
}
