import type { ComplexFrequency, FrequencyData } from "@ewald/acquisition";
import { type EarthModel, resampleModel } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import type { Context } from "../setting.ts";
import { nearSourceWeights } from "./comparison.ts";
import { modellingOptions } from "./objective.ts";
import { observedAt, prepareObserved } from "./observed.ts";
import { phaseDifference, track } from "./phase.ts";
import { applySource } from "./source.ts";
import { POINTS_PER_WAVELENGTH } from "./stage.ts";

export interface PhaseFit {
  readonly observed: FrequencyData;
  /** With each shot's source estimated from its nearest traces. */
  readonly predicted: FrequencyData;
  /** For each shot and receiver, the predicted phase less the observed, from −π to π; positive where the model is slow. */
  readonly residuals: readonly Float64Array[];
  /** The share of the traces whose unwrapped running mean of the residual, and its coherence, pass a test. */
  share(test: (trend: number, coherence: number) => boolean): number;
}

/** Compares the phase that a model predicts with that of the data. */
export async function phaseFit(
  context: Context,
  model: EarthModel,
  frequency: ComplexFrequency,
  mute?: number,
): Promise<PhaseFit> {
  await prepareObserved(context, [{ ...frequency, mute }]);
  const [observed] = observedAt(context, [frequency], mute);
  const options = modellingOptions({ pointsPerWavelength: POINTS_PER_WAVELENGTH }, frequency, model, context);
  const modelling = await createSurveyModelling(options);
  const { data } = await modelling.forward(resampleModel(model, options.grid)).finally(() => modelling.dispose());
  const weights = nearSourceWeights(observed, options.scales);
  const { predicted } = applySource(data.values, {
    mode: "per-shot",
    spectrum: [1, 0],
    observed: observed.values,
    weights,
  });
  const residuals = phaseDifference(predicted, observed.values);
  const tracks = residuals.map((phase, shot) => track(context.survey[shot], phase, options.scales.wavelength));
  const traces = residuals.reduce((sum, { length }) => sum + length, 0);
  return {
    observed,
    predicted: { ...observed, values: predicted },
    residuals,
    share: (test) =>
      tracks.reduce(
        (sum, { trend, coherence }) => sum + trend.filter((phase, i) => test(phase, coherence[i])).length,
        0,
      ) / traces,
  };
}
