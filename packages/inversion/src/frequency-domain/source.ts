import { type Complex, estimateSource } from "@ewald/acquisition";

/** For each shot, a complex number for each receiver, real and imaginary parts in turn. */
export type Values = readonly Float64Array[];

export type SourceMode = "known" | "scaled" | "common" | "per-shot";

export interface Sourced {
  readonly factors: readonly Complex[];
  /** The unit source's data times each shot's factor. */
  readonly predicted: Values;
  /** Turns a derivative with respect to `predicted` into one with respect to the unit source's data, in place. */
  chain(derivative: Values): Values;
}

export interface SourceRule {
  readonly mode: SourceMode;
  /** The given wavelet's spectrum. */
  readonly spectrum: Complex;
  readonly observed: Values;
  /** Of the least-squares fit that estimates the source. */
  readonly weights: readonly Float64Array[];
}

/** The part of `value` that lies along `axis` in the complex plane. */
function along(axis: Complex, value: Complex): Complex {
  const share = (axis[0] * value[0] + axis[1] * value[1]) / (axis[0] ** 2 + axis[1] ** 2);
  return [share * axis[0], share * axis[1]];
}

/** out ← (re + i·im) · values. */
function times(values: Float64Array, re: number, im: number, out: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i += 2) {
    const real = re * values[i] - im * values[i + 1];
    out[i + 1] = re * values[i + 1] + im * values[i];
    out[i] = real;
  }
  return out;
}

/**
 * Applies the source s = Σ w² ū d / Σ w² |u|². The chain rule goes through this estimate, so a gradient stays exact
 * for any misfit and for weights other than the misfit's own.
 */
export function applySource(unit: Values, { mode, spectrum, observed, weights }: SourceRule): Sourced {
  const restrict = (value: Complex): Complex => (mode === "scaled" ? along(spectrum, value) : value);
  const factors =
    mode === "known"
      ? unit.map(() => spectrum)
      : estimateSource(unit, observed, { weights, mode: mode === "per-shot" ? mode : "common" }).map(restrict);

  const chain = (derivative: Values): Values => {
    // ∂J/∂s = Σ ū r, and the estimate's denominator, for each shot or for all.
    const common = { re: 0, im: 0, energy: 0 };
    const sums = unit.map((u, shot) => {
      const [r, w] = [derivative[shot], weights[shot]];
      const sum = mode === "per-shot" ? { re: 0, im: 0, energy: 0 } : common;
      for (let i = 0; i < u.length; i += 2) {
        sum.re += u[i] * r[i] + u[i + 1] * r[i + 1];
        sum.im += u[i] * r[i + 1] - u[i + 1] * r[i];
        sum.energy += w[i >> 1] * w[i >> 1] * (u[i] * u[i] + u[i + 1] * u[i + 1]);
      }
      return sum;
    });
    for (const [shot, r] of derivative.entries()) {
      const [u, d, w, s, { re, im, energy }] = [unit[shot], observed[shot], weights[shot], factors[shot], sums[shot]];
      times(r, s[0], -s[1], r);
      if (mode === "known" || energy === 0) continue;
      const [gRe, gIm] = restrict([re / energy, im / energy]);
      const shrink = 2 * (gRe * s[0] + gIm * s[1]);
      for (let i = 0; i < r.length; i += 2) {
        const square = w[i >> 1] * w[i >> 1];
        r[i] += square * (gRe * d[i] + gIm * d[i + 1] - shrink * u[i]);
        r[i + 1] += square * (gRe * d[i + 1] - gIm * d[i] - shrink * u[i + 1]);
      }
    }
    return derivative;
  };

  return { factors, predicted: unit.map((u, shot) => times(u, ...factors[shot], new Float64Array(u.length))), chain };
}
