import { addFrequencyNoise, type FrequencyData } from "@ewald/acquisition";
import { type Panel, section } from "@ewald/figures";
import { type EarthModel, type Field, litError, range } from "@ewald/grid";
import type { Experiment } from "../experiment.ts";
import { whySomeStartsFail } from "../first-update.ts";
import type { Lab } from "../lab.ts";
import { longWavelengthError } from "../long-wavelength-error.ts";
import { higher, lowest, SETTINGS, type Setting, SIDES, type Side, survey } from "../luo/xie-plans.ts";
import { cropped, linearStart, squeezed } from "../models.ts";
import { rangeOfStarts } from "../range-of-starts.ts";
import { recordFrequencies } from "../record-frequencies.ts";
import { modelOf, velocityOf } from "../velocity-model.ts";

const ANGLES = [10, 30, 60, 120, 180];
const HIGHER = [7, 10, 13, 16, 20, 25];

/** The start that goes on to 25 Hz, by its velocity at the bottom, and the setting that does. */
const WHOLE = { bottom: 3000, setting: "L-BFGS" } as const;

async function atFiveHertz(
  lab: Lab,
  data: FrequencyData[],
  start: Field,
  side: Side,
  setting: Setting,
): Promise<EarthModel> {
  return (await lab.invert({ data, start: modelOf(start), plan: lowest(side, SETTINGS[setting], ANGLES) })).model;
}

async function starts(lab: Lab, title: string, truth: Field, bottoms: number[], settings: Setting[]): Promise<Panel> {
  const data = await recordFrequencies(lab, modelOf(truth), survey, [5]);
  const errorOf = longWavelengthError(truth);
  const { rows, panel } = await rangeOfStarts({
    starts: bottoms,
    sides: SIDES,
    settings,
    before: (bottom) => errorOf(modelOf(linearStart(truth.grid, bottom))),
    async run(bottom, side, setting) {
      const model = await atFiveHertz(lab, data, linearStart(truth.grid, bottom), side, setting);
      return { model, error: errorOf(model) };
    },
  });
  lab.table(`${title}: the long-wavelength error in m/s after 5 Hz, by the start's bottom`, rows);
  const [stage] = lowest(SIDES[0], { illumination: false, offsetPower: 0.5 }, [30]);
  await whySomeStartsFail(lab, { truth, survey, stage }, bottoms);
  return panel({ title, xLabel: "The start at its bottom (m/s)", yLabel: "Long-wavelength error (m/s)" });
}

async function wholeBand(lab: Lab, truth: Field): Promise<Panel[]> {
  const start = linearStart(truth.grid, WHOLE.bottom);
  const data = await recordFrequencies(lab, modelOf(truth), survey, [5, ...HIGHER]);
  const noisy = [addFrequencyNoise(data[0], { signalToNoise: 10 })];
  const draw = (field: Field, title: string): Panel => section(field, { title, range: range(truth.data) });
  const errorOf = (model: EarthModel): number => Math.round(litError(velocityOf(model), truth));
  const panels = [draw(truth, "True velocity (Marmousi, IFP)"), draw(start, "Start")];
  const rows: (string | number)[][] = [];
  for (const side of SIDES) {
    const low = await atFiveHertz(lab, data.slice(0, 1), start, side, WHOLE.setting);
    const disturbed = await atFiveHertz(lab, noisy, start, side, WHOLE.setting);
    const plan = higher(SETTINGS[WHOLE.setting], HIGHER, 20);
    const { model } = await lab.invert({ data, start: low, fixedAbove: 30, plan });
    rows.push([side, ...[modelOf(start), low, disturbed, model].map(errorOf)]);
    panels.push(draw(velocityOf(model), `${side}, to 25 Hz`));
  }
  lab.table(`The error in m/s from the start to ${WHOLE.bottom} m/s, with ${WHOLE.setting}`, [
    ["Side", "Start", "5 Hz", "5 Hz with 10 dB of noise", "To 25 Hz"],
    ...rows,
  ]);
  return panels;
}

export const experiment: Experiment = {
  title: "Luo and Xie: slant stacks on Marmousi",
  async run(lab) {
    const { velocity } = lab.marmousi();
    const settings = (Object.keys(SETTINGS) as Setting[]).slice(0, 3);
    const top = cropped(velocity, 8400, 1800);
    const all = squeezed(velocity, 8400, 1800);
    await lab.picture([
      await starts(lab, "The top of Marmousi", top, [2400, 2700, 3000, 3300, 3600], settings),
      await starts(lab, "All of Marmousi, squeezed", all, [3500, 4000, 4500], settings.slice(1, 2)),
      ...(await wholeBand(lab, top)),
    ]);
  },
};
