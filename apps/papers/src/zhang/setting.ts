import { type FrequencyData, fixedSpread, type Survey } from "@ewald/acquisition";
import type { EarthModel } from "@ewald/grid";
import { type ImageDomainStage, imageDomain } from "@ewald/image-domain";
import { helmholtz, modelling, velocityRange } from "@ewald/modelling";
import { createContext, type Term } from "@ewald/problem";

export const WATER = 110;
export const FREQUENCIES = [5, 5.8, 6.6, 7.4, 8.2, 9, 9.8, 10.6, 11.4];

export const published = { objective: "image-domain", source: "known", reflectorsBelow: 160, depthPower: 1 } as const;
export const focusing = { ...published, penalty: "focus", normalize: true } as const;

/** Sixteen shots on 2 km, with offsets to 1 km. */
export function shortOffsets(receivers: { first: number; spacing: number; count: number }): Survey {
  const sources = { first: 62.5, spacing: 125, count: 16, depth: 20 };
  return fixedSpread({ sources, receivers: { ...receivers, depth: 20 } }).map((shot) => ({
    ...shot,
    receivers: shot.receivers.filter(({ x }) => Math.abs(x - shot.source.x) <= 1000),
  }));
}

export async function termOf(stage: ImageDomainStage, data: FrequencyData[], start: EarthModel): Promise<Term> {
  const context = createContext({ data, start, objectives: [imageDomain] });
  return (await imageDomain.terms(imageDomain.schema.parse({ ...stage, spacing: start.grid.dx }), start, context))[0];
}

/** A model's data at the `FREQUENCIES`, on its own grid, from a solver that is set up for the `tuned` model. */
export async function record(survey: Survey, model: EarthModel, tuned = model): Promise<FrequencyData[]> {
  const data = [];
  for (const frequency of FREQUENCIES) {
    const F = modelling({
      survey,
      solver: helmholtz({ frequencies: [frequency], velocityRange: velocityRange(tuned) }),
    });
    data.push({ frequency, damping: 0, survey, values: (await F.forward(model)).map((d) => Float64Array.from(d)) });
    await F.dispose();
  }
  return data;
}

/** Moving the observed data one way is moving the predicted data the other, from `before` to `after`, with the migration left alone. */
export function movedAgainst(
  data: readonly FrequencyData[],
  before: readonly FrequencyData[],
  after: readonly FrequencyData[],
  share = 1,
): FrequencyData[] {
  return data.map((one, k) => ({
    ...one,
    values: one.values.map((d, s) =>
      d.map((value, i) => value - share * (after[k].values[s][i] - before[k].values[s][i])),
    ),
  }));
}

/** The misfit of a `model` in a stage that began at `start`. */
export async function imageMisfit(
  stage: ImageDomainStage,
  data: FrequencyData[],
  start: EarthModel,
  model: EarthModel,
): Promise<number> {
  const term = await termOf(stage, data, start);
  return (await term.evaluate(model).finally(term.dispose)).misfit;
}
