import { type FrequencyData, offsetWeights } from "@ewald/acquisition";
import { cosineRamp } from "@ewald/spectral";
import { remembered } from "../remembered.ts";
import { sidesOf } from "./phase.ts";
import { type Values, zerosLike } from "./source.ts";
import type { FrequencyDomainOptions } from "./stage.ts";

export type Surveyed = Pick<FrequencyData, "survey">;

const distancesByShot = remembered<Float64Array>();

/** Each receiver's distance from its source. Callers share the arrays, and must not change them. */
export function distancesOf({ survey }: Surveyed): Values {
  return survey.map((shot) =>
    distancesByShot(shot, "", () => {
      const result = new Float64Array(shot.receivers.length);
      for (const { receivers, distances } of sidesOf(shot))
        for (const [place, i] of receivers.entries()) result[i] = distances[place];
      return result;
    }),
  );
}

/** The median of the logarithm of the amplitude in each bin of distance that has a live trace. */
function binLevels(values: Values, distances: Values, width: number): (number | undefined)[] {
  const bins: number[][] = [];
  for (const [shot, d] of values.entries())
    for (let i = 0; i < distances[shot].length; i++) {
      const power = d[2 * i] * d[2 * i] + d[2 * i + 1] * d[2 * i + 1];
      if (!(power > 0)) continue;
      const bin = Math.round(distances[shot][i] / width);
      bins[bin] ??= [];
      bins[bin].push(power);
    }
  return bins.map((powers) => Math.log(new Float64Array(powers).sort()[powers.length >> 1]) / 2);
}

/** The data's typical amplitude at each trace's distance: medians over bins `width` metres wide, joined on a log scale. */
export function amplitudeTrend(data: FrequencyData, width: number): Float64Array[] {
  const distances = distancesOf(data);
  const levels = binLevels(data.values, distances, width);
  const trend = zerosLike(distances);
  for (const [shot, row] of trend.entries())
    for (let i = 0; i < row.length; i++) {
      const place = distances[shot][i] / width;
      const below = levels[Math.floor(place)];
      const above = levels[Math.ceil(place)];
      const own = levels[Math.round(place)] ?? Number.POSITIVE_INFINITY;
      row[i] = Math.exp(
        below === undefined || above === undefined ? own : below + (place - Math.floor(place)) * (above - below),
      );
    }
  return trend;
}

/** A grid cannot hold the singular field at the source, so traces within a cell or two of it are faded out. */
export function beyondNearField(data: Surveyed, spacing: number): Float64Array[] {
  return distancesOf(data).map((distances) => fadeIn(distances, spacing));
}

function fadeIn(distances: Float64Array, spacing: number): Float64Array {
  const weights = new Float64Array(distances.length);
  for (let i = 0; i < weights.length; i++) weights[i] = cosineRamp(distances[i], spacing, 3 * spacing);
  return weights;
}

/** a · b to the `power`, and zero where a is. */
export function product(a: Values, b: Values, power = 1): Float64Array[] {
  const result: Float64Array[] = [];
  for (const [shot, factors] of b.entries()) {
    const row = a[shot].slice();
    for (let i = 0; i < row.length; i++) if (row[i] !== 0) row[i] *= power === 1 ? factors[i] : factors[i] ** power;
    result.push(row);
  }
  return result;
}

/** The stage's offset window and gain. The window fades over the outer fifth of its width. */
export function offsetWindow(
  data: Surveyed,
  { offsets, offsetPower }: Pick<FrequencyDomainOptions, "offsets" | "offsetPower">,
): Float64Array[] {
  const taper = offsets ? (offsets[1] - offsets[0]) / 5 : 0;
  return offsetWeights(data.survey, { offsets, taper, power: offsetPower });
}
