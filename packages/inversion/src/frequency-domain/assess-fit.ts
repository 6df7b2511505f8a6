import { analyseSpectrum, type FrequencyData } from "@ewald/acquisition";
import { type EarthModel, resampleModel } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { createContext, type Setting } from "../setting.ts";
import { nearSourceWeights } from "./comparison.ts";
import { modellingOptions } from "./objective.ts";
import { observedAt } from "./observed.ts";
import { phaseDifference, track } from "./phase.ts";
import { applySource } from "./source.ts";

/** How well a model explains the data at their lowest usable frequency. It needs no true model. */
export interface Fit {
  readonly observed: FrequencyData;
  /** With the source estimated. */
  readonly predicted: FrequencyData;
  /** For each shot and receiver, the predicted phase less the observed, from −π to π; positive where the model is slow. */
  readonly residuals: readonly Float64Array[];
  /** The share of the traces that are out of step. */
  readonly skipped: number;
  /** Whether that share is enough to distrust the model. */
  readonly cycleSkipped: boolean;
  /** One plain sentence. */
  readonly summary: string;
}

export async function assessFit(problem: Setting & { readonly model: EarthModel }): Promise<Fit> {
  const context = createContext(problem);
  const { data } = context;
  const frequency = "survey" in data ? { frequency: analyseSpectrum(data).band[0], damping: 0 } : data[0];
  const [observed] = observedAt(context, [frequency]);
  const options = modellingOptions({ pointsPerWavelength: 6 }, frequency, problem.model, context);
  const modelling = await createSurveyModelling(options);
  const unit = (await modelling.forward(resampleModel(problem.model, options.grid))).data.values;
  modelling.dispose();
  const { predicted } = applySource(unit, {
    mode: "per-shot",
    spectrum: [1, 0],
    observed: observed.values,
    weights: nearSourceWeights(observed, options.scales),
  });
  const residuals = phaseDifference(predicted, observed.values);
  const trends = residuals.flatMap((phase, shot) => [
    ...track(context.survey[shot], phase, options.scales.wavelength).trend,
  ]);
  const skipped = trends.filter((phase) => Math.abs(phase) > Math.PI).length / trends.length;
  const summary = `${(100 * skipped).toFixed(0)}% of the traces are more than half a cycle out.`;
  return {
    observed,
    predicted: { ...observed, values: predicted },
    residuals,
    skipped,
    cycleSkipped: skipped > 0.1,
    summary,
  };
}
