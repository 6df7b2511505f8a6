import { type Complex, estimateSource } from "@ewald/acquisition";

/** For each shot, a complex number for each receiver, real and imaginary parts in turn. */
export type Values = readonly Float64Array[];

/** Zeros in the shape of `values`, in one block of memory. */
export function zerosLike(values: Values): Float64Array[] {
  const all = new Float64Array(values.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  return values.map(({ length }) => {
    end += length;
    return all.subarray(end - length, end);
  });
}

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

/** ∂J/∂s = Σ ū r, and the denominator of the source's estimate. */
type Sums = Record<"re" | "im" | "energy", number>;

function sumsOf(u: Float64Array, r: Float64Array, w: Float64Array): Sums {
  let re = 0;
  let im = 0;
  let energy = 0;
  for (let i = 0; i < u.length; i += 2) {
    re += u[i] * r[i] + u[i + 1] * r[i + 1];
    im += u[i] * r[i + 1] - u[i + 1] * r[i];
    energy += w[i >> 1] * w[i >> 1] * (u[i] * u[i] + u[i + 1] * u[i + 1]);
  }
  return { re, im, energy };
}

const plus = (a: Sums, b: Sums): Sums => ({ re: a.re + b.re, im: a.im + b.im, energy: a.energy + b.energy });

/** Adds to `r` what reaches the misfit through the estimate s, where g is ∂J/∂s over the estimate's denominator. */
function addEstimateTerm(
  r: Float64Array,
  u: Float64Array,
  d: Float64Array,
  w: Float64Array,
  g: Complex,
  s: Complex,
): void {
  const re = g[0];
  const im = g[1];
  const shrink = 2 * (re * s[0] + im * s[1]);
  for (let i = 0; i < r.length; i += 2) {
    const square = w[i >> 1] * w[i >> 1];
    r[i] += square * (re * d[i] + im * d[i + 1] - shrink * u[i]);
    r[i + 1] += square * (re * d[i + 1] - im * d[i] - shrink * u[i + 1]);
  }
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
    const sums = unit.map((u, shot) => sumsOf(u, derivative[shot], weights[shot]));
    if (mode !== "per-shot") sums.fill(sums.reduce(plus));
    for (const [shot, r] of derivative.entries()) {
      const [s, { re, im, energy }] = [factors[shot], sums[shot]];
      times(r, s[0], -s[1], r);
      if (mode !== "known" && energy > 0)
        addEstimateTerm(r, unit[shot], observed[shot], weights[shot], restrict([re / energy, im / energy]), s);
    }
    return derivative;
  };

  const predicted = zerosLike(unit).map((out, shot) => times(unit[shot], factors[shot][0], factors[shot][1], out));
  return { factors, predicted, chain };
}
