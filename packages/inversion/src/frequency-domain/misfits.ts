import type { Norm } from "./norms.ts";
import { type Values, zerosLike } from "./source.ts";

export interface MisfitValue {
  readonly value: number;
  /** ∂J/∂Re + i ∂J/∂Im of each predicted value. */
  readonly derivative: Values;
}

/** One shot's part of a misfit, from its prediction, what that is compared with, and its weights. It fills `out` with the derivative. */
type ShotMisfit = (
  p: Float64Array,
  other: Float64Array,
  w: Float64Array,
  norm: Norm,
  share: number,
  out: Float64Array,
) => number;

const overShots =
  (ofShot: ShotMisfit) =>
  (predicted: Values, other: Values, weights: Values, norm: Norm, count: number): MisfitValue => {
    const derivative = zerosLike(predicted);
    let value = 0;
    for (const [shot, p] of predicted.entries())
      value += ofShot(p, other[shot], weights[shot], norm, 1 / count, derivative[shot]);
    return { value, derivative };
  };

/** J = Σ ρ(|w (p − d)|²) / count, where d is the observed value. */
export const leastSquares = overShots((p, d, w, norm, share, out) => {
  let value = 0;
  for (let i = 0; i < p.length; i += 2) {
    const weight = w[i >> 1] * w[i >> 1];
    if (weight === 0) continue;
    const re = p[i] - d[i];
    const im = p[i + 1] - d[i + 1];
    const square = weight * (re * re + im * im);
    value += norm.value(square);
    const slope = 2 * share * weight * norm.slope(square);
    out[i] = slope * re;
    out[i + 1] = slope * im;
  }
  return share * value;
});

/** J = Σ w² ρ(φ²) / count, where φ is the phase of p less that of the observed value, on the branch that the caller chose. */
export const phaseMisfit = overShots((p, phase, w, norm, share, out) => {
  let value = 0;
  for (let i = 0; i < p.length; i += 2) {
    const weight = w[i >> 1] * w[i >> 1];
    const power = p[i] * p[i] + p[i + 1] * p[i + 1];
    if (weight === 0) continue;
    const phi = phase[i >> 1];
    value += weight * norm.value(phi * phi);
    if (power === 0) continue;
    // ∂φ/∂p = i p / |p|².
    const slope = (2 * share * weight * phi * norm.slope(phi * phi)) / power;
    out[i] = -slope * p[i + 1];
    out[i + 1] = slope * p[i];
  }
  return share * value;
});
