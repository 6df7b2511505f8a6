import { type metresPer, option } from "../options.ts";
import type { Reading } from "../reading.ts";

type LengthUnit = keyof typeof metresPer;

/** No seismic model has cells this small in metres, and no record an interval this long in seconds. */
export const smallStep = 0.25;

/** The unit of each axis of a model: the option's, else the file's, else what the size of its `steps` shows. */
export function axisUnits(
  steps: readonly number[],
  stated: readonly (LengthUnit | undefined)[],
  reading: Reading,
): LengthUnit[] {
  const fallback = stated.find(Boolean) ?? (steps.every((step) => step > 0 && step < smallStep) ? "km" : "m");
  const units = steps.map((_, axis) => reading.options.lengthUnit ?? stated[axis] ?? fallback);
  const foreign = units.find((unit) => unit !== "m");
  if (foreign)
    reading.note("units", `axes converted from ${foreign} to metres; ${option("lengthUnit")} overrides this.`);
  return units;
}
