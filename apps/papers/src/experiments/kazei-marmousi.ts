import { fixedSpread, ricker } from "@ewald/acquisition";
import { section } from "@ewald/figures";
import { type Field, range } from "@ewald/grid";
import { frequencyScaling, type TimeDomainStage } from "@ewald/problem";
import type { Experiment } from "../experiment.ts";
import { longWavelengthError } from "../long-wavelength-error.ts";
import { linearStart } from "../models.ts";
import { rangeOfStarts } from "../range-of-starts.ts";
import { recordTraces } from "../record-traces.ts";
import { modelOf, velocityOf } from "../velocity-model.ts";

type Keys = Partial<TimeDomainStage>;

const wavelet = ricker({ peakFrequency: 5, dt: 0.004 });
const survey = fixedSpread({
  sources: { first: 1152, spacing: 2304, count: 4, depth: 32 },
  receivers: { first: 192, spacing: 32, count: 276, depth: 32 },
});

/** What each side does in its first two stages. */
const SIDES: Record<string, Keys[]> = {
  "No filter": [{}, {}],
  "Scaled to 2.5 Hz": [2.5, 2.5].map((frequency) => ({ filter: frequencyScaling({ frequency }) })),
  "Scaled to 1 and 2.5 Hz": [1, 2.5].map((frequency) => ({ filter: frequencyScaling({ frequency }) })),
  "Data that hold 2.5 Hz": [{ band: [2, 2.5, 2.8, 3.5] }, { band: [2, 2.5, 3.8, 4.8] }],
};

/** What the paper leaves open: where the data begin, in Hz, and how the steps are taken. */
const SETTINGS: Record<string, { readonly cut: number; readonly keys: Keys }> = {
  "From 4 Hz, L-BFGS": { cut: 4, keys: { offsetPower: 0.5 } },
  "From 3 Hz, L-BFGS": { cut: 3, keys: { offsetPower: 0.5 } },
  "From 3 Hz, steepest descent": { cut: 3, keys: { optimizer: "steepest-descent", illumination: false } },
};

const STARTS = [3400, 4000, 4600];

/** The start and the setting that go on through the wavelet's whole band, on the paper's grid. */
const WHOLE = { bottom: 4000, setting: "From 3 Hz, L-BFGS" };

function stageOf(setting: string, top: number, iterations: number): TimeDomainStage {
  const { cut, keys } = SETTINGS[setting];
  return { objective: "time-domain", band: [cut, cut + 1, top, 1.25 * top], iterations, ...keys };
}

export const experiment: Experiment = {
  title: "Kazei and others: Marmousi from four shots",
  async run(lab) {
    const { velocity: truth } = lab.marmousi();
    const time = { samples: 625, dt: 0.008, start: 0 };
    const data = await recordTraces(lab, { model: modelOf(truth), survey, wavelet, time, spacing: 12 });
    const setting = { data, wavelet, fixedAbove: 30 };
    const errorOf = longWavelengthError(truth);
    const startOf = (bottom: number) => modelOf(linearStart(truth.grid, bottom));
    const sides = Object.keys(SIDES);
    const sweep = await rangeOfStarts({
      starts: STARTS,
      sides,
      settings: Object.keys(SETTINGS),
      before: (bottom) => errorOf(startOf(bottom)),
      async run(bottom, side, name) {
        const plan = [...SIDES[side], {}].map((keys) => ({ ...stageOf(name, 5, 30), ...keys }));
        const { model } = await lab.invert({ ...setting, start: startOf(bottom), plan });
        return { model, error: errorOf(model) };
      },
    });
    lab.table(
      "The long-wavelength error in m/s after 90 iterations, by the start's velocity at the bottom",
      sweep.rows,
    );

    const draw = (field: Field, title: string) => section(field, { title, range: range(truth.data) });
    const labels = {
      title: "Four shots",
      xLabel: "The start at its bottom (m/s)",
      yLabel: "Long-wavelength error (m/s)",
    };
    const panels = [sweep.panel(labels), draw(truth, "Marmousi (IFP)")];
    const rows: (string | number)[][] = [["Side", "90 iterations to 5 Hz", "60 more to 12 Hz"]];
    for (const side of sides) {
      const low = sweep.result(WHOLE.bottom, side, WHOLE.setting);
      const plan = [7, 10].map((top) => ({ ...stageOf(WHOLE.setting, top, 30), spacing: 32 }));
      const { model } = await lab.invert({ ...setting, start: low.model, plan });
      rows.push([side, Math.round(low.error), Math.round(errorOf(model))]);
      panels.push(draw(velocityOf(model), side));
    }
    lab.table(`The same from ${WHOLE.bottom} m/s, on through the band on a 32 m grid. ${WHOLE.setting}`, rows);
    await lab.picture(panels);
  },
};
