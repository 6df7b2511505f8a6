import { bandLimit, fixedSpread, ricker } from "@ewald/acquisition";
import { builtInModel, createField, createGrid, smoothModel } from "@ewald/grid";
import type { Experiment } from "../contest/experiment.ts";

const grid = createGrid({ nx: 217, nz: 65, dx: 25 });
const dt = 0.008;
const SEA_FLOOR = 64;

const truth = { grid, velocity: builtInModel(grid).velocity };

const underWater = (rock: Float32Array): Float32Array =>
  rock.map((speed, i) => ((i % grid.nz) * grid.dz < SEA_FLOOR ? 1500 : speed));

export const starts = {
  poor: { name: "Poor: 1-D, and far too slow", rock: () => createField(grid, (_, z) => 1600 + 0.9 * z).data },
  good: { name: "Good: the true model, blurred", rock: () => smoothModel(truth, { x: 400, z: 150 }).velocity },
};

/** The built-in model, with no low frequencies in its data. */
export function raceExperiment(start: keyof typeof starts): Experiment {
  return {
    truth,
    start: { grid, velocity: underWater(starts[start].rock()) },
    survey: fixedSpread({
      sources: { first: 150, spacing: 340, count: 16, depth: 20 },
      receivers: { first: 30, spacing: 60, count: 90, depth: 20 },
    }),
    wavelet: bandLimit(ricker({ peakFrequency: 7, delay: 0.4, dt, samples: 150 }), [3.5, 5, 10, 14], { extend: false }),
    time: { samples: 500, dt, start: 0 },
  };
}
