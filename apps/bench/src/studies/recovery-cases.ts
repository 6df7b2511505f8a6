import { join } from "node:path";
import {
  addNoise,
  bandLimit,
  fixedSpread,
  movingSpread,
  type Recording,
  ricker,
  rotatePhase,
  type Survey,
  type Wavelet,
} from "@ewald/acquisition";
import type { Executor } from "@ewald/executor";
import { type ModelOptions, readModel, readRecording } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { builtInModel, createField, createGrid, type EarthModel, type Grid, regrid, resampleModel } from "@ewald/grid";
import { type Planning, simulateSurvey } from "@ewald/inversion";

/** The truth makes the data and scores the result; the rest goes to the planner. */
export type Case = Planning & { readonly truth: EarthModel };

const dt = 0.008;

/** Water down to `floor`, and below it a straight line from `top` to `bottom` m/s. */
function linearStart(grid: Grid, floor: number, top: number, bottom: number): EarthModel {
  const slope = (bottom - top) / ((grid.nz - 1) * grid.dz - floor);
  return { grid, velocity: createField(grid, (_, z) => (z < floor ? 1500 : top + slope * (z - floor))).data };
}

function source(peakFrequency: number, lowest: number): Wavelet {
  const corners = [lowest - 1, lowest, 2.2 * peakFrequency, 2.6 * peakFrequency] as const;
  return bandLimit(ricker({ peakFrequency, delay: 0.6, dt, samples: 200 }), corners, { extend: false });
}

/** The cases by name. `folder` holds the reference data. */
export function recoveryCases(folder: string, executor: Executor): Record<string, () => Case | Promise<Case>> {
  const model = (path: string, options?: ModelOptions): EarthModel => {
    const { field } = readModel(openFile(join(folder, path)), options);
    return { grid: field.grid, velocity: field.data };
  };
  const record = (truth: EarthModel, survey: Survey, wavelet: Wavelet, samples: number): Promise<Recording> =>
    simulateSurvey({
      executor,
      model: truth,
      survey,
      wavelet,
      time: { samples, dt, start: 0 },
      spacing: truth.grid.dx,
      aperture: 1000,
    }).recording();
  const marmousi = (start = "linear"): Case & { data: Recording } => ({
    data: readRecording(openFile(join(folder, "surveys/marmousi_survey.sgy"))).recording,
    start: model(`surveys/marmousi_start_${start}.rsf`),
    truth: model("surveys/marmousi_true_velocity.rsf"),
  });
  const withStart = (bottom: number): Case => {
    const base = marmousi();
    return { ...base, start: linearStart(base.truth.grid, 30, 1525, bottom) };
  };

  return {
    linear: () => marmousi(),
    "filters-off": () => ({ ...marmousi(), angleFilters: false }),
    conventional: () => ({ ...marmousi(), strategy: "conventional" }),
    smooth: () => marmousi("smooth"),
    noise() {
      const base = marmousi();
      return { ...base, data: addNoise(base.data, { signalToNoise: 10, seed: 1 }) };
    },
    slow: () => withStart(3000),
    fast: () => withStart(5000),
    "no-start": () => ({ ...marmousi(), start: undefined }),
    async marmousi2() {
      const fine = model("models/marmousi2_vp_1.25m.segy.gz", { spacing: 1.25 });
      const truth = resampleModel(fine, regrid(fine.grid, 12.5));
      const survey = fixedSpread({
        sources: { first: 200, spacing: 350, count: 48, depth: 20 },
        receivers: { first: 0, spacing: 60, count: 284, depth: 20 },
      }).map((shot) => ({ ...shot, receivers: shot.receivers.filter(({ x }) => Math.abs(x - shot.source.x) <= 9000) }));
      return {
        truth,
        start: linearStart(truth.grid, 450, 1550, 4000),
        data: await record(truth, survey, source(8, 4), 1000),
      };
    },
    async streamer() {
      const { grid, velocity } = builtInModel(createGrid({ nx: 641, nz: 161, dx: 12.5 }));
      const survey = movingSpread({
        sources: { first: 100, spacing: 160, count: 46, depth: 16 },
        receivers: { first: 150, spacing: 37.5, count: 110, depth: 20 },
      }).map((shot) => ({ ...shot, receivers: shot.receivers.filter(({ x }) => x <= 8000) }));
      const [truth, wavelet] = [{ grid, velocity }, rotatePhase(source(9, 5), 70, { extend: false })];
      return { truth, start: linearStart(grid, 80, 1600, 3500), data: await record(truth, survey, wavelet, 560) };
    },
  };
}
