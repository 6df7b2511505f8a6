import type { Gather, Survey, Wavelet } from "@ewald/acquisition";
import type { Executor } from "@ewald/executor";
import type { EarthModel } from "@ewald/grid";
import type { SolverSetup } from "./shot-solver.ts";
import { simulateTask } from "./simulate-task.ts";

/** The gathers of a survey in order, computed only a few ahead of those taken. `model` is on the solver's grid. */
export async function* simulateShots(
  executor: Executor,
  solver: SolverSetup,
  problem: { readonly model: EarthModel; readonly survey: Survey; readonly wavelet: Wavelet },
): AsyncGenerator<Gather> {
  const { survey } = problem;
  const [model, wavelet] = [executor.share(() => problem.model), executor.share(() => problem.wavelet)];
  try {
    let index = 0;
    const inputs = survey.map((shot) => ({ solver, model, shot, wavelet }));
    for await (const data of executor.map(simulateTask, inputs))
      yield { shot: survey[index++], time: solver.time, data };
  } finally {
    executor.release(model);
    executor.release(wavelet);
  }
}
