import { type Complex, type FrequencyData, type Wavelet, waveletSpectrum } from "@ewald/acquisition";
import { InputError } from "@ewald/grid";
import { cosineRamp } from "@ewald/spectral";
import { leastSquares, type MisfitValue, phaseMisfit } from "./misfits.ts";
import { huber, l2 } from "./norms.ts";
import { phaseDifference, track, unwrap } from "./phase.ts";
import { applySource, type SourceRule, type Values } from "./source.ts";
import type { FrequencyDomainOptions } from "./stage.ts";
import { amplitudeTrend, beyondNearField, distancesOf, offsetWindow, product, type Surveyed } from "./weights.ts";

/** Where the robust norm turns linear: radians of phase, or a share of the weighted data's RMS. */
const HUBER_THRESHOLD = 0.5;

export interface Scales {
  /** The shortest wavelength and the solver's grid spacing, in metres. */
  readonly wavelength: number;
  readonly spacing: number;
}

/** The misfit of a unit source's data, and a function that gives its derivative with respect to them. */
export type Comparison = (unit: Values) => { readonly misfit: number; derivative(): Values };

/** Weights that estimate the source from the traces nearest to it, where a poor model is least wrong. */
export function nearSourceWeights(observed: Surveyed, { wavelength, spacing }: Scales): Float64Array[] {
  const near = distancesOf(observed).map((distances) => {
    const nearest = Math.max(2 * spacing, Math.min(...distances));
    return distances.map((distance) => 1 - cosineRamp(distance, nearest + wavelength / 2, nearest + 1.5 * wavelength));
  });
  return product(near, beyondNearField(observed, spacing));
}

const HUBER = huber(HUBER_THRESHOLD);

/** Zeroes the weights of dead traces, and sums over the rest: their number, w², and w²·|d|². */
function liveTotals(weights: Values, data: Values): { count: number; squares: number; energy: number } {
  let count = 0;
  let squares = 0;
  let energy = 0;
  for (const [shot, w] of weights.entries())
    for (let i = 0, d = data[shot]; i < w.length; i++) {
      const power = d[2 * i] * d[2 * i] + d[2 * i + 1] * d[2 * i + 1];
      if (!(power > 0)) w[i] = 0;
      if (!(w[i] > 0)) continue;
      count++;
      squares += w[i] * w[i];
      energy += w[i] * w[i] * power;
    }
  return { count, squares, energy };
}

function divide(weights: Values, by: number): void {
  for (const w of weights) for (let i = 0; i < w.length; i++) w[i] /= by;
}

/** `first` is the unit source's data in the stage's first model, which fixes the branches of an unwrapped phase. */
export async function createComparison(
  stage: FrequencyDomainOptions,
  observed: FrequencyData,
  scales: Scales,
  wavelet: Wavelet | undefined,
  first: () => Promise<Values>,
): Promise<Comparison> {
  const { survey, values: data } = observed;
  let weights = product(offsetWindow(observed, stage), beyondNearField(observed, scales.spacing));
  const { count, squares } = liveTotals(weights, data);
  if (count === 0)
    throw new InputError(
      "no-traces",
      `No live trace lies ${stage.offsets ? `within the offsets ${stage.offsets.join(" to ")} m and ` : ""}more than ${scales.spacing.toFixed(0)} m (a cell) from its source at ${observed.frequency} Hz. Widen the offsets or refine the spacing.`,
    );

  const norm = stage.norm === "huber" ? HUBER : l2;
  const spectrum: Complex = wavelet ? waveletSpectrum(wavelet, observed) : [1, 0];
  const mode = stage.source ?? (wavelet ? "known" : "per-shot");
  const compare = (sourceWeights: Values, misfit: (predicted: Values, unit: Values) => MisfitValue): Comparison => {
    const rule: SourceRule = { mode, spectrum, observed: data, weights: sourceWeights };
    return (unit) => {
      const { predicted, chain } = applySource(unit, rule);
      const { value, derivative } = misfit(predicted, unit);
      let chained: Values | undefined;
      return { misfit: value, derivative: () => (chained ??= chain(derivative)) };
    };
  };

  if (stage.misfit === "least-squares") {
    if (stage.balance > 0) weights = product(weights, amplitudeTrend(observed, scales.wavelength), -stage.balance);
    divide(weights, Math.sqrt(liveTotals(weights, data).energy / count));
    return compare(weights, (predicted) => leastSquares(predicted, data, weights, norm, count));
  }

  const near = nearSourceWeights(observed, scales);
  if (stage.misfit === "phase")
    return compare(near, (predicted) =>
      phaseMisfit(predicted, phaseDifference(predicted, data), weights, norm, squares),
    );

  // Noise is unwrapped once. After that only the change of the prediction is, so that the misfit has no jumps.
  const before = applySource(await first(), { mode, spectrum, observed: data, weights: near }).predicted;
  const tracked = phaseDifference(before, data).map((phase, shot) => track(survey[shot], phase, scales.wavelength));
  weights = product(
    weights,
    tracked.map(({ coherence }) => coherence.map((value) => cosineRamp(value, 0.4, 0.8))),
  );
  return compare(near, (predicted) => {
    const residuals = phaseDifference(predicted, before).map((change, shot) => {
      unwrap(survey[shot], change);
      for (let i = 0; i < change.length; i++) change[i] += tracked[shot].phase[i];
      return change;
    });
    return phaseMisfit(predicted, residuals, weights, norm, squares);
  });
}
