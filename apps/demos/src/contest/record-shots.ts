import type { Gather } from "@ewald/acquisition";
import { simulateSurvey } from "@ewald/inversion";
import type { Experiment } from "./experiment.ts";

/** The data come from the time-domain solver, on a finer grid than the frequency-domain inversions use. */
export async function* recordShots({ truth, survey, wavelet, time }: Experiment): AsyncGenerator<Gather> {
  yield* simulateSurvey({ model: truth, survey, wavelet, time });
}
