import { curves, section } from "@ewald/figures";
import { type Field, range } from "@ewald/grid";
import { imageDomain } from "@ewald/image-domain";
import type { Stage } from "@ewald/problem";
import type { Experiment } from "../experiment.ts";
import type { Lab } from "../lab.ts";
import { longWavelengthError } from "../long-wavelength-error.ts";
import type { Scored } from "../range-of-starts.ts";
import { recordFrequencies } from "../record-frequencies.ts";
import { modelOf, velocityOf } from "../velocity-model.ts";
import { randomLayers, startOf } from "../zhang/random-layers.ts";
import { FREQUENCIES, focusing, imageMisfit, movedAgainst, published, record, shortOffsets } from "../zhang/setting.ts";

const survey = shortOffsets({ first: 0, spacing: 40, count: 51 });
const errorOf = (seed: number) => longWavelengthError(randomLayers(seed), { x: 200, z: 100 });
const ten = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

type Smoothing = Pick<Stage, "smoothGradient">;

/** Each has a smooth part and then one with all detail. */
const SIDES: Record<string, (smoothing: Smoothing, iterations: number) => Stage[]> = {
  "Conventional FWI": (smoothing, iterations) => [
    { frequencies: FREQUENCIES.slice(0, 3), source: "known", ...smoothing, iterations },
    { frequencies: FREQUENCIES, source: "known", iterations },
  ],
  "As published": (smoothing, iterations) => [
    { ...published, ...smoothing, iterations },
    { ...published, iterations },
  ],
  "Wavepath terms times 10": (smoothing, iterations) => [
    { ...published, ...smoothing, terms: { data: 0.1 }, iterations },
    { ...published, iterations },
  ],
  "The data term alone": (smoothing, iterations) => [
    { ...published, ...smoothing, terms: { source: 0, receiver: 0 }, iterations },
    { ...published, terms: { source: 0, receiver: 0 }, iterations },
  ],
  "Focus first": (smoothing, iterations) => [
    { ...focusing, ...smoothing, iterations: 6, tolerance: 0.01 },
    { ...published, iterations },
  ],
};
const sides = Object.keys(SIDES);
const drawn = [sides[0], sides[1], sides[4]];

const SMOOTHINGS = [{ smoothGradient: { x: 1000, z: 250 } }, { smoothGradient: { x: 400, z: 100 } }];

const median = (values: readonly number[]): number => {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
};

async function randomModels(lab: Lab): Promise<void> {
  const run = async (seed: number, percent: number, plan: Stage[]): Promise<Scored & { ratio: number }> => {
    const truth = randomLayers(seed);
    const data = await recordFrequencies(lab, modelOf(truth), survey, FREQUENCIES);
    const start = startOf(truth, percent);
    const { model } = await lab.invert({ data, start, plan, objectives: [imageDomain] });
    const [error, before] = [model, start].map(errorOf(seed));
    return { model, error, ratio: error / before };
  };
  const each = async (seeds: number[], percent: number, plan: Stage[]) => {
    const results = [];
    for (const seed of seeds) results.push(await run(seed, percent, plan));
    return results;
  };
  const first = ten.slice(0, 1);
  const rows: (string | number)[][] = [["Side", "Smoothing, m", "Median", "Least", "Greatest", "At 0.6 or less"]];
  const addRow = async (
    name: string,
    seeds: number[],
    side: string,
    smoothing: (typeof SMOOTHINGS)[0],
    iterations: number,
  ) => {
    const ratios = (await each(seeds, -10, SIDES[side](smoothing, iterations))).map(({ ratio }) => ratio);
    const good = `${ratios.filter((ratio) => ratio <= 0.6).length} of ${seeds.length}`;
    rows.push([name, Object.values(smoothing.smoothGradient).join(" × "), median(ratios), ...range(ratios), good]);
  };
  for (const side of drawn) await addRow(side, ten, side, SMOOTHINGS[0], 10);
  await addRow(sides[3], ten, sides[3], SMOOTHINGS[0], 10);
  for (const side of drawn) await addRow(side, first, side, SMOOTHINGS[1], 10);
  await addRow(sides[2], first, sides[2], SMOOTHINGS[0], 10);
  for (const side of sides.slice(0, 2)) await addRow(`${side}, 70 iterations`, first, side, SMOOTHINGS[0], 35);
  lab.table("The long-wavelength error over the start's, from 10% too slow", rows);

  const percents = [-20, -10, 10];
  const planOf = (side: string): Stage[] => SIDES[side](SMOOTHINGS[0], 10);
  const before = percents.map((percent) =>
    median(first.map((seed) => errorOf(seed)(startOf(randomLayers(seed), percent)))),
  );
  const series = [{ name: "The start", x: percents, y: before, dashed: true }];
  for (const name of drawn) {
    const y = [];
    for (const percent of percents)
      y.push(median((await each(first, percent, planOf(name))).map(({ error }) => error)));
    series.push({ name, x: percents, y, dashed: false });
  }
  lab.table("The error in m/s of the first model, by the start's error in percent", [
    ["Side", ...percents],
    ...series.map(({ name, y }) => [name, ...y.map(Math.round)]),
  ]);
  const truth = randomLayers(1);
  const draw = (field: Field, title: string) => section(field, { title, range: [1500, 2800] });
  const labels = { title: "The first model", xLabel: "The start's error (%)", yLabel: "Long-wavelength error (m/s)" };
  const panels = [
    curves(series, labels),
    draw(truth, "The first model"),
    draw(velocityOf(startOf(truth, -10)), "10% too slow"),
  ];
  for (const side of drawn) panels.push(draw(velocityOf((await run(1, -10, planOf(side))).model), side));
  await lab.picture(panels, { columns: 3 });
}

/** The misfit is an image of the residual, so it falls both as the residual shrinks and as the migration dims it. This parts the two. */
async function whatLowersTheMisfit(lab: Lab): Promise<void> {
  const rows: (string | number)[][] = [];
  const [stage] = SIDES["As published"](SMOOTHINGS[0], 10);
  for (const seed of ten) {
    const truth = randomLayers(seed);
    const data = await recordFrequencies(lab, modelOf(truth), survey, FREQUENCIES);
    const start = startOf(truth, -10);
    const { model } = await lab.invert({ data, start, plan: [stage], objectives: [imageDomain] });
    const [first, last, frozen] = await lab.remember({ data, start, model, published }, async () => {
      const moved = movedAgainst(data, await record(survey, start), await record(survey, model, start));
      return [
        await imageMisfit(published, data, start, start),
        await imageMisfit(published, data, start, model),
        await imageMisfit(published, moved, start, start),
      ];
    });
    rows.push([seed, errorOf(seed)(model) / errorOf(seed)(start), last / first, frozen / first]);
  }
  lab.table("After the smooth iterations as published, each over its first value", [
    ["Model", "The error", "The misfit", "The same residual, migrated in the start"],
    ...rows.sort((a, b) => Number(a[1]) - Number(b[1])),
  ]);
}

export const experiment: Experiment = {
  title: "Zhang and Schuster: ten layered models",
  async run(lab) {
    await randomModels(lab);
    await whatLowersTheMisfit(lab);
  },
};
