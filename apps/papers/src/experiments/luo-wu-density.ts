import { curves, section } from "@ewald/figures";
import { createField, type EarthModel } from "@ewald/grid";
import { poynting } from "@ewald/problem";
import type { Experiment } from "../experiment.ts";
import { type Trade, type TradeOff, tradeCurves, tradeOff, tradeRows } from "../luo/trade-off.ts";
import { WATER_DEPTH, WHOLE_BAND } from "../luo/wu-stages.ts";
import { wuSurvey } from "../luo/wu-survey.ts";
import { smoothedRock } from "../models.ts";
import { velocityOf } from "../velocity-model.ts";

const LEVELS = [2, 5, 10, 15];

export const experiment: Experiment = {
  title: "Luo and Wu: the second stage on Marmousi",
  async run(lab) {
    const { truth, smoothDensity, wavelet, data } = await wuSurvey(lab);
    const { grid } = truth;
    // The sea floor is left out: no grid of the inversion places its step.
    const lit = createField(grid, (x, z) => Number(x > 920 && x < 8280 && z > 200 && z < 2000)).data;
    const changeOf = ({ density }: EarthModel): Float32Array =>
      lit.map((share, i) => share * ((density as Float32Array)[i] - smoothDensity[i]));
    const wanted = changeOf(truth);
    const dot = (a: Float32Array, b: Float32Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
    const size = dot(wanted, wanted);
    /** The change's part along the true one, and the rest. */
    const measure = (model: EarthModel): Trade => {
      const change = changeOf(model);
      const along = dot(change, wanted) / size;
      return {
        recovered: 100 * along,
        spurious: 100 * Math.sqrt(Math.max(0, dot(change, change) / size - along ** 2)),
      };
    };

    const start = { grid, velocity: smoothedRock(velocityOf(truth), { x: 100, z: 50 }).data, density: smoothDensity };
    const setting = { data, wavelet, start, fixedAbove: WATER_DEPTH };
    const stage = {
      objective: "time-domain",
      band: WHOLE_BAND,
      offsetPower: 0.5,
      parameters: ["velocity", "density"],
      iterations: 12,
    } as const;
    const runs: Record<string, TradeOff> = {};
    for (const least of [120, 0]) {
      const densityFilter = least > 0 ? poynting({ scatteringAngle: [least, 180] }) : undefined;
      const plan = [{ ...stage, densityFilter }];
      runs[`From ${least}°`] = await tradeOff(lab, { ...setting, plan }, measure);
    }
    // Back-scattering is a small part of the gradient, so at an equal step the velocity takes up what density should.
    const longer = { ...stage, densityFilter: poynting({ scatteringAngle: [120, 180] }), densityScale: 8 };
    runs["From 120°, with steps eight times as long"] = await tradeOff(lab, { ...setting, plan: [longer] }, measure);
    const entries = Object.entries(runs);
    lab.table("False density, in % of the true change, when so much of that is recovered", tradeRows(runs, LEVELS));
    const draw = (model: EarthModel, title: string) =>
      section({ grid, data: changeOf(model) }, { title, quantity: "density-update", range: [-200, 200] });
    await lab.picture([
      curves(tradeCurves(runs), { xLabel: "Density recovered (%)", yLabel: "False density (%)", aspect: 0.6 }),
      draw(truth, "The true change (Marmousi, IFP)"),
      ...entries.map(([title, { model }]) => draw(model, title)),
    ]);
  },
};
