import { bandLimit, fixedSpread, ricker } from "@ewald/acquisition";
import { builtInModel, createField, createGrid } from "@ewald/grid";
import type { Experiment } from "../contest/experiment.ts";

const grid = createGrid({ nx: 271, nz: 81, dx: 20 });
const dt = 0.008;
const SEA_FLOOR = 64;

/** The slope is in m/s for each metre of depth; the true model's is about 2. */
export const starts = {
  poor: { name: "Poor: far too slow", slope: 0.9 },
  fair: { name: "Fair: about right on average", slope: 1.8 },
};

/** The built-in model, with no low frequencies in its data and a start that varies with depth alone. */
export function raceExperiment(start: keyof typeof starts): Experiment {
  const { slope } = starts[start];
  return {
    truth: { grid, velocity: builtInModel(grid).velocity },
    start: { grid, velocity: createField(grid, (_, z) => (z < SEA_FLOOR ? 1500 : 1600 + slope * z)).data },
    survey: fixedSpread({
      sources: { first: 150, spacing: 340, count: 16, depth: 20 },
      receivers: { first: 30, spacing: 60, count: 90, depth: 20 },
    }),
    wavelet: bandLimit(ricker({ peakFrequency: 7, delay: 0.4, dt, samples: 150 }), [3.5, 5, 14, 18], { extend: false }),
    time: { samples: 500, dt, start: 0 },
  };
}
