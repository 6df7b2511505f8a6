import { createHilbert } from "@ewald/spectral";
import { huber, l2 } from "../frequency-domain/norms.ts";
import type { TimeDomainOptions } from "./stage.ts";
import { type Derived, dot, split } from "./traces.ts";

/** What a misfit compares of the traces. */
type Attribute = (traces: Float64Array, samples: number, observed: Float64Array) => Derived;

/** A trace with less than this share of its gather's mean energy is not raised to unit length: it is mostly error. */
const FAINT = 1e-6;

/** An envelope has this share of the observed trace's mean power added, which rounds its corner at zero. */
const ROUNDING = 1e-3;

/** Where Huber's norm turns linear, in root mean squares of the observed gather. */
const THRESHOLD = 1;

/** p / √(‖p‖² + ε), trace by trace. */
const normalised: Attribute = (input, samples) => {
  const share = (FAINT * samples) / input.length;
  const floor = share * dot(input, input) || 1;
  const norms = split(input, samples).map((trace) => Math.sqrt(dot(trace, trace) + floor));
  const traces = new Float64Array(input.length);
  for (let i = 0; i < input.length; i++) traces[i] = input[i] / norms[Math.floor(i / samples)];
  return {
    traces,
    chain(derivative) {
      const units = split(traces, samples);
      let throughFloor = 0;
      for (const [r, slope] of split(derivative, samples).entries()) {
        const along = dot(slope, units[r]);
        throughFloor += (share * along) / norms[r] ** 2;
        for (let t = 0; t < samples; t++) slope[t] = (slope[t] - along * units[r][t]) / norms[r];
      }
      for (let i = 0; i < input.length; i++) derivative[i] -= throughFloor * input[i];
      return derivative;
    },
  };
};

/** √(p² + (Hp)² + ε), with H the Hilbert transform. */
const envelope: Attribute = (input, samples, observed) => {
  const hilbert = createHilbert(samples);
  const floors = split(observed, samples).map((trace) => (ROUNDING * dot(trace, trace)) / samples || Number.MIN_VALUE);
  const [imaginary, traces] = [hilbert.apply(input), new Float64Array(input.length)];
  for (let i = 0; i < input.length; i++)
    traces[i] = Math.sqrt(input[i] * input[i] + imaginary[i] * imaginary[i] + floors[Math.floor(i / samples)]);
  return {
    traces,
    chain(derivative) {
      const through = new Float64Array(input.length);
      for (let i = 0; i < input.length; i++) through[i] = (derivative[i] * imaginary[i]) / traces[i];
      hilbert.adjoint(through, through);
      for (let i = 0; i < input.length; i++) through[i] += (derivative[i] * input[i]) / traces[i];
      return through;
    },
  };
};

const attributes: Record<TimeDomainOptions["misfit"], Attribute> = {
  "least-squares": (traces) => ({ traces, chain: (derivative) => derivative }),
  "trace-normalised": normalised,
  envelope,
};

export interface ShotMisfit {
  readonly value: number;
  /** The value of a prediction that explains none of the data. */
  readonly energy: number;
  /** ∂value/∂predicted. */
  derivative(): Float64Array;
}

/** J = Σ ρ(w² (A(p) − A(d))²), where A is the misfit's attribute and ρ its norm. */
export function shotMisfit(
  { misfit, norm }: Pick<TimeDomainOptions, "misfit" | "norm">,
  predicted: Float64Array,
  observed: Float64Array,
  weights: Float64Array,
): ShotMisfit {
  const samples = observed.length / weights.length;
  const [{ traces: p, chain }, { traces: d }] = [predicted, observed].map((traces) =>
    attributes[misfit](traces, samples, observed),
  );
  const energy = split(d, samples).reduce((sum, trace, r) => sum + weights[r] ** 2 * dot(trace, trace), 0);
  const penalty = norm === "huber" && energy > 0 ? huber(THRESHOLD * Math.sqrt(energy / d.length)) : l2;
  const slopes = new Float64Array(d.length);
  let value = 0;
  for (const [r, weight] of weights.entries())
    for (let i = r * samples; i < (r + 1) * samples; i++) {
      const residual = weight * (p[i] - d[i]);
      value += penalty.value(residual * residual);
      slopes[i] = 2 * weight * residual * penalty.slope(residual * residual);
    }
  // Two unrelated traces of unit length are √2 apart.
  return {
    value,
    energy: misfit === "trace-normalised" ? 2 * energy : energy,
    derivative: () => chain(slopes.slice()),
  };
}
