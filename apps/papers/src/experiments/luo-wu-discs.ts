import { fixedSpread, ricker } from "@ewald/acquisition";
import { curves, section } from "@ewald/figures";
import { createField, createGrid, type EarthModel } from "@ewald/grid";
import { poynting, type TimeDomainStage } from "@ewald/problem";
import type { Experiment } from "../experiment.ts";
import { type Trade, type TradeOff, tradeCurves, tradeOff, tradeRows } from "../luo/trade-off.ts";
import { recordTraces } from "../record-traces.ts";

const grid = createGrid({ nx: 251, nz: 101, dx: 20 });

/** The paper gives the centres, and not the radius. */
const disc = (centre: number): Float32Array =>
  createField(grid, (x, z) => Math.min(1, Math.max(0, (200 - Math.hypot(x - centre, z - 900)) / grid.dx + 0.5))).data;
const fast = disc(1700);
const dense = disc(3100);

const start = { grid, velocity: createField(grid, 3000).data, density: createField(grid, 2000).data };
const truth = {
  grid,
  velocity: fast.map((share) => 3000 + 300 * share),
  density: dense.map((share) => 2000 + 200 * share),
};

const wavelet = ricker({ peakFrequency: 10, dt: 0.004 });
const survey = fixedSpread({
  sources: { first: 250, spacing: 500, count: 10, depth: 0 },
  receivers: { first: 25, spacing: 50, count: 100, depth: 0 },
});

/** The weights keep the grid's error in the direct wave, which is far the strongest, from the nearest traces. */
const stage: TimeDomainStage = { objective: "time-domain", band: [3, 14], offsetPower: 0.5, iterations: 12 };

/** The RMS change of density in each disc, over the true one. */
function measure({ density }: EarthModel): Trade {
  const within = (shares: Float32Array): number => {
    const squares = shares.reduce((sum, share, i) => sum + share * ((density as Float32Array)[i] - 2000) ** 2, 0);
    return Math.sqrt(squares / shares.reduce((sum, share) => sum + share)) / 200;
  };
  return { recovered: 100 * within(dense), spurious: 100 * within(fast) };
}

const LEVELS = [3, 6, 10];

export const experiment: Experiment = {
  title: "Luo and Wu: a fast disc and a dense one",
  async run(lab) {
    const time = { samples: 550, dt: 0.004, start: 0 };
    const data = await recordTraces(lab, { model: truth, survey, wavelet, time, spacing: 25, stepError: 3e-4 });
    const setting = { data, wavelet, fixedAbove: 300 };
    const both = [{ ...stage, parameters: ["velocity", "density"], iterations: 24 }] as const;
    const runs: Record<string, TradeOff> = {
      "Both at once": await tradeOff(lab, { ...setting, start, plan: both }, measure),
    };
    const velocityStages = {
      "Velocity to 120°": { ...stage, iterations: 20, filter: poynting({ scatteringAngle: [0, 120] }) },
      "Velocity at all angles": { ...stage, iterations: 20 },
    };
    for (const [name, first] of Object.entries(velocityStages)) {
      const { model } = await lab.invert({ ...setting, start, plan: [first] });
      for (const least of [120, 0]) {
        const densityFilter = least > 0 ? poynting({ scatteringAngle: [least, 180] }) : undefined;
        const plan = [{ ...stage, parameters: ["density"], densityFilter }] as const;
        runs[`${name}, density from ${least}°`] = await tradeOff(lab, { ...setting, start: model, plan }, measure);
      }
    }
    const entries = Object.entries(runs);
    lab.table(
      "Density in the fast disc, in % of the true anomaly, when so much is recovered in the dense one",
      tradeRows(runs, LEVELS),
    );
    await lab.picture([
      curves(tradeCurves(runs), {
        xLabel: "Density in the dense disc (%)",
        yLabel: "Density in the fast disc (%)",
        aspect: 0.6,
      }),
      ...entries.map(([title, { model }]) =>
        section(
          { grid, data: (model.density as Float32Array).map((value) => value - 2000) },
          { title, quantity: "density-update" },
        ),
      ),
    ]);
  },
};
