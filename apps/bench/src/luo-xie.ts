import { fixedSpread, type Survey } from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import { builtInModel, createGrid, type EarthModel, smoothModel } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { type Inversion, velocityRange } from "@ewald/inversion";
import type { Settings } from "./workload.ts";

/** The size of Luo and Xie's experiments: 2100 × 360 nodes at 4 × 5 m, with 70 shots and 175 receivers. */
export function luoXie(scale: number): { model: EarthModel; survey: Survey } {
  const [nx, nz] = [2100, 360].map((nodes) => Math.round(nodes * Math.sqrt(scale)));
  const grid = createGrid({ nx, nz, dx: 4, dz: 5 });
  const line = (count: number) => ({ first: (2 * nx) / count, spacing: (4 * nx) / count, count, depth: 10 });
  return {
    model: { grid, velocity: builtInModel(grid).velocity },
    survey: fixedSpread({ sources: line(70), receivers: line(175) }),
  };
}

/** Their problem at 25 Hz on a 4 m grid, from a smoothed model. */
export async function fullSizeInversion({ backend, scale }: Settings, iterations: number): Promise<Inversion> {
  const { model, survey } = luoXie(scale);
  const frequency = { frequency: 25, damping: 0 };
  const problem = { grid: model.grid, survey, frequency, velocityRange: velocityRange(model) };
  const modelling = await createSurveyModelling({ executor: inlineExecutor(), backend, ...problem });
  const { data } = await modelling.forward(model);
  modelling.dispose();
  const start = smoothModel(model, { x: 20, z: 20 });
  return { backend, data: [data], start, plan: [{ frequencies: [25], spacing: 4, iterations }] };
}
