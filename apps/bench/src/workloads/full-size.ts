import { inlineExecutor } from "@ewald/executor";
import { smoothModel } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { invert, velocityRange } from "@ewald/inversion";
import { luoXie } from "../luo-xie.ts";
import type { Settings } from "../workload.ts";

/** The second iteration of Luo and Xie's problem at 25 Hz, on a 4 m grid. It is timed once. */
export default async function fullSize({ backend, scale }: Settings): Promise<Record<string, number>> {
  const { model, survey } = luoXie(scale);
  const machine = { executor: inlineExecutor(), backend };
  const frequency = { frequency: 25, damping: 0 };
  const problem = { grid: model.grid, survey, frequency, velocityRange: velocityRange(model) };
  const modelling = await createSurveyModelling({ ...machine, ...problem });
  const { data } = await modelling.forward(model);
  modelling.dispose();

  const start = smoothModel(model, { x: 20, z: 20 });
  const plan = [{ frequencies: [25], spacing: 4, iterations: 2 }];
  const times: number[] = [];
  for await (const _ of invert({ ...machine, data: [data], start, plan })) times.push(performance.now());
  return { fullSizeIteration: (times[2] - times[1]) / 1000 };
}
