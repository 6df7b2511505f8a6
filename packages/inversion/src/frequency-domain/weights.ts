import { type FrequencyData, offsetWeights } from "@ewald/acquisition";
import { cosineRamp } from "@ewald/spectral";
import { sidesOf } from "./phase.ts";
import type { Values } from "./source.ts";
import type { FrequencyDomainOptions } from "./stage.ts";

export type Surveyed = Pick<FrequencyData, "survey">;

/** Each receiver's distance from its source. */
export function distancesOf({ survey }: Surveyed): Float64Array[] {
  return survey.map((shot) => {
    const result = new Float64Array(shot.receivers.length);
    for (const { receivers, distances } of sidesOf(shot))
      for (const [place, i] of receivers.entries()) result[i] = distances[place];
    return result;
  });
}

/** The data's typical amplitude at each trace's distance: medians over bins `width` metres wide, joined on a log scale. */
export function amplitudeTrend(data: FrequencyData, width: number): Float64Array[] {
  const distances = distancesOf(data);
  const bins: number[][] = [];
  for (const [shot, values] of data.values.entries())
    for (const [i, distance] of distances[shot].entries()) {
      const power = values[2 * i] ** 2 + values[2 * i + 1] ** 2;
      const bin = Math.round(distance / width);
      bins[bin] ??= [];
      if (power > 0) bins[bin].push(Math.log(power) / 2);
    }
  const levels = bins.map((logs) => Float64Array.from(logs).sort()[logs.length >> 1]);
  return distances.map((shot) =>
    shot.map((distance) => {
      const place = distance / width;
      const own = levels[Math.round(place)] ?? Number.POSITIVE_INFINITY;
      const [below, above] = [levels[Math.floor(place)], levels[Math.ceil(place)]];
      return Math.exp(below === undefined || above === undefined ? own : below + (place % 1) * (above - below));
    }),
  );
}

/** A grid cannot hold the singular field at the source, so traces within a cell or two of it are faded out. */
export function beyondNearField(data: Surveyed, spacing: number): Float64Array[] {
  return distancesOf(data).map((shot) => shot.map((distance) => cosineRamp(distance, spacing, 3 * spacing)));
}

export function product(a: Values, b: Values, power = 1): Float64Array[] {
  return a.map((values, shot) => values.map((value, i) => value && value * b[shot][i] ** power));
}

/** The stage's offset window and gain. The window fades over the outer fifth of its width. */
export function offsetWindow(
  data: Surveyed,
  { offsets, offsetPower }: Pick<FrequencyDomainOptions, "offsets" | "offsetPower">,
): Float64Array[] {
  const taper = offsets ? (offsets[1] - offsets[0]) / 5 : 0;
  return offsetWeights(data.survey, { offsets, taper, power: offsetPower });
}
