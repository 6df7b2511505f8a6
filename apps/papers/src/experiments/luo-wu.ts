import { fixedSpread, ricker } from "@ewald/acquisition";
import { type Panel, section } from "@ewald/figures";
import { type EarthModel, litError } from "@ewald/grid";
import type { Experiment } from "../experiment.ts";
import { whySomeStartsFail } from "../first-update.ts";
import type { Lab } from "../lab.ts";
import { longWavelengthError } from "../long-wavelength-error.ts";
import { background, inclusion } from "../luo/inclusion.ts";
import { firstStage, SIDES } from "../luo/wu-stages.ts";
import { startOf, type WuSurvey, wuSurvey } from "../luo/wu-survey.ts";
import * as xie from "../luo/xie-plans.ts";
import { rangeOfStarts } from "../range-of-starts.ts";
import { recordFrequencies } from "../record-frequencies.ts";
import { recordTraces, someShots } from "../record-traces.ts";
import { modelOf, velocityOf } from "../velocity-model.ts";

const HELPED = { optimizer: "lbfgs", offsetPower: 0.5 } as const;

/** The smallest case in which small angles help: Luo and Xie's inclusion, with this paper's record and schedule. */
async function mechanism(lab: Lab): Promise<Panel[]> {
  const truth = inclusion(2400);
  const wavelet = ricker({ peakFrequency: 10, dt: 0.004 });
  const survey = fixedSpread({
    sources: { first: 350, spacing: 700, count: 12, depth: 40 },
    receivers: { first: 20, spacing: 40, count: 210, depth: 40 },
  });
  const time = { samples: 376, dt: 0.008, start: 0 };
  const data = await recordTraces(lab, { model: truth, survey, wavelet, time, spacing: 20 });
  const errorOf = (model: EarthModel): number => Math.round(litError(velocityOf(model), velocityOf(truth)));
  const rows: (string | number)[][] = [];
  const panels: Panel[] = [];
  for (const side of SIDES) {
    const models = await firstStage(lab, { data, wavelet }, background, side, { illumination: false });
    rows.push([side, ...[background, ...models].map(errorOf)]);
    panels.push(section(velocityOf(models[2]), { title: side, range: [1800, 3600] }));
  }
  lab.table("The inclusion: the error in m/s", [["Side", "Start", "After 15 iterations", "30", "45"], ...rows]);
  return panels;
}

async function inTime(lab: Lab, wu: WuSurvey): Promise<Panel[]> {
  const { truth, wavelet } = wu;
  const data = someShots(wu.data, 4);
  const errorOf = (model: EarthModel): number => Math.round(longWavelengthError(velocityOf(truth))(model));
  const cases = [
    ["A line to 3800 m/s", startOf(wu, 3800, 0), HELPED],
    ["A line to 4200 m/s", startOf(wu, 4200, 0), HELPED],
    ["The same, with a flank from 2 Hz", startOf(wu, 4200, 0), { ...HELPED, band: [2, 5, 6, 8] }],
    ["Half way to the smoothed truth", startOf(wu, 3800, 0.5), HELPED],
  ] as const;
  const rows: (string | number)[][] = [];
  const panels: Panel[] = [];
  for (const [name, start, keys] of cases) {
    const ends: EarthModel[] = [];
    for (const side of SIDES.slice(0, 2)) ends.push((await firstStage(lab, { data, wavelet }, start, side, keys))[2]);
    rows.push([name, ...[start, ...ends].map(errorOf)]);
    if (panels.length === 0)
      panels.push(...ends.map((end, i) => section(velocityOf(end), { title: SIDES[i], range: [1500, 4500] })));
  }
  lab.table("Marmousi in time, with 12 shots: the long-wavelength error in m/s", [
    ["Start", "Its own", ...SIDES.slice(0, 2)],
    ...rows,
  ]);
  return panels;
}

/** The same schedule with every shot, at the band's lowest frequency, where slant stacks give the angles. */
async function inFrequency(lab: Lab, wu: WuSurvey): Promise<Panel[]> {
  const truth = velocityOf(wu.truth);
  const errorOf = longWavelengthError(truth);
  const data = await recordFrequencies(lab, modelOf(truth), wu.data.survey, [5]);
  const settings = { "Offsets to 5 km": { offsets: [0, 5000] } } as const;
  const families = [
    ["Lines", "The start at its bottom (m/s)", [3600, 4000, 4400, 4800], (bottom: number) => startOf(wu, bottom, 0)],
    [
      "From a line to the smoothed truth",
      "Share of the way (%)",
      [25, 50, 75, 100],
      (share: number) => startOf(wu, 4000, share / 100),
    ],
  ] as const;
  const panels: Panel[] = [];
  for (const [title, xLabel, starts, make] of families) {
    const { rows, panel } = await rangeOfStarts({
      starts,
      sides: xie.SIDES,
      settings: Object.keys(settings) as (keyof typeof settings)[],
      before: (value) => errorOf(make(value)),
      async run(value, side, setting) {
        const plan = xie.lowest(side, { illumination: false, iterations: 20, ...settings[setting] }, [30, 90, 180]);
        const { model } = await lab.invert({ data, start: modelOf(velocityOf(make(value))), plan });
        return { model, error: errorOf(model) };
      },
    });
    lab.table(`Marmousi at 5 Hz, with 46 shots: the long-wavelength error in m/s. ${title}`, rows);
    panels.push(panel({ title, xLabel, yLabel: "Long-wavelength error (m/s)" }));
  }
  const [stage] = xie.lowest(xie.SIDES[0], { illumination: false, offsetPower: 0.5, offsets: [0, 5000] }, [30]);
  await whySomeStartsFail(lab, { truth, survey: wu.data.survey, stage }, families[0][2]);
  return panels;
}

export const experiment: Experiment = {
  title: "Luo and Wu: small angles first",
  async run(lab) {
    const truth = section(velocityOf(inclusion(2400)), { title: "True velocity", range: [1800, 3600] });
    const small = await mechanism(lab);
    const wu = await wuSurvey(lab);
    await lab.picture([truth, ...small, ...(await inTime(lab, wu)), ...(await inFrequency(lab, wu))]);
  },
};
