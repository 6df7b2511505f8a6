import type { Norm } from "./norms.ts";
import type { Values } from "./source.ts";

export interface MisfitValue {
  readonly value: number;
  /** ∂J/∂Re + i ∂J/∂Im of each predicted value. */
  readonly derivative: Values;
}

/** J = Σ ρ(|w (p − d)|²) / count. */
export function leastSquares(
  predicted: Values,
  observed: Values,
  weights: Values,
  norm: Norm,
  count: number,
): MisfitValue {
  let value = 0;
  const derivative = predicted.map((p, shot) => {
    const [d, w, out] = [observed[shot], weights[shot], new Float64Array(p.length)];
    for (let i = 0; i < p.length; i += 2) {
      const weight = w[i >> 1] * w[i >> 1];
      if (weight === 0) continue;
      const re = p[i] - d[i];
      const im = p[i + 1] - d[i + 1];
      const square = weight * (re * re + im * im);
      value += norm.value(square);
      const slope = (2 * weight * norm.slope(square)) / count;
      out[i] = slope * re;
      out[i + 1] = slope * im;
    }
    return out;
  });
  return { value: value / count, derivative };
}

/** J = Σ w² ρ(φ²) / count, where φ is the phase of p less that of the observed value, on the branch that the caller chose. */
export function phaseMisfit(
  predicted: Values,
  residuals: Values,
  weights: Values,
  norm: Norm,
  count: number,
): MisfitValue {
  let value = 0;
  const derivative = predicted.map((p, shot) => {
    const [phase, w, out] = [residuals[shot], weights[shot], new Float64Array(p.length)];
    for (let i = 0; i < p.length; i += 2) {
      const weight = w[i >> 1] * w[i >> 1];
      const power = p[i] * p[i] + p[i + 1] * p[i + 1];
      if (weight === 0) continue;
      const phi = phase[i >> 1];
      value += weight * norm.value(phi * phi);
      if (power === 0) continue;
      // ∂φ/∂p = i p / |p|².
      const slope = (2 * weight * phi * norm.slope(phi * phi)) / (count * power);
      out[i] = -slope * p[i + 1];
      out[i + 1] = slope * p[i];
    }
    return out;
  });
  return { value: value / count, derivative };
}
