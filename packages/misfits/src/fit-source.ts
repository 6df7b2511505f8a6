import { addSourceSums, type Complex, type SourceSums, sourceSums, traceSpectra } from "@ewald/acquisition";
import { demand, range } from "@ewald/grid";
import { checkShape, type Data, type Derived, type Layout, type Weights, zerosLike } from "./data.ts";

export interface SourceRule extends Layout {
  /** A source for each shot (the default) or for all; or the `spectrum`, times one real number or as it is. */
  readonly mode?: "per-shot" | "common" | "scaled" | "known";
  /** Of a given wavelet, for data at one frequency. By default 1. */
  readonly spectrum?: Complex;
  /** Of the least-squares fit; by default 1. */
  readonly weights?: Weights;
  /** A faster stand-in for `traceSpectra(samples)`, for traces in time. */
  readonly transform?: ReturnType<typeof traceSpectra>;
}

/** Where traces have less than this share of their greatest power, their wavelet stays as it is. */
const STABILISATION = 1e-4;

/** out ← s · values, or s̄ · values if `sign` is −1, with one s for each frequency of a trace. */
function times(values: Float64Array, s: Float64Array, sign: 1 | -1, out: Float64Array): Float64Array {
  for (let i = 0, k = 0; i < values.length; i += 2, k = k + 2 < s.length ? k + 2 : 0) {
    const re = s[k];
    const im = sign * s[k + 1];
    const x = values[i];
    const y = values[i + 1];
    out[i] = re * x - im * y;
    out[i + 1] = re * y + im * x;
  }
  return out;
}

/** r += w² (ḡ d − 2 Re(ḡ s) u): what reaches the misfit through the estimate s, where g is ∂J/∂s over its denominator. */
function addEstimateTerm(
  r: Float64Array,
  u: Float64Array,
  d: Float64Array,
  g: Float64Array,
  s: Float64Array,
  w?: Float64Array,
): void {
  for (let i = 0, trace = 0; i < r.length; trace++)
    for (let k = 0, square = w ? w[trace] * w[trace] : 1; k < s.length; k += 2, i += 2) {
      const re = g[k];
      const im = g[k + 1];
      const x = d[i];
      const y = d[i + 1];
      const shrink = 2 * (re * s[k] + im * s[k + 1]);
      r[i] += square * (re * x + im * y - shrink * u[i]);
      r[i + 1] += square * (re * y - im * x - shrink * u[i + 1]);
    }
}

function fitSpectra(unit: Data, observed: Data, rule: SourceRule, bins: number, stabilisation: number): Derived {
  const { mode = "per-shot", spectrum: [re, im] = [1, 0], weights } = rule;
  const sum = (a: Data, b: Data, w?: Weights): SourceSums[] => {
    const sums = a.map((row, shot) => sourceSums(row, b[shot], w?.[shot], bins));
    return mode === "per-shot" ? sums : sums.fill(sums.reduce(addSourceSums));
  };
  const sums = mode === "known" ? undefined : sum(unit, observed, weights);
  const floors = stabilisation
    ? sum(observed, observed, weights).map(({ power }) => stabilisation * range(power)[1] || 1)
    : [];
  /** (cross + prior·ε) / (power + ε), and for a scaled source its part along the spectrum. */
  const divided = (cross: Float64Array, shot: number, prior: number): Float64Array => {
    const { power } = (sums as SourceSums[])[shot];
    const floor = floors[shot] ?? 0;
    const ratio = cross.map((value, i) =>
      power[i >> 1] + floor > 0 ? (value + (i % 2 ? 0 : prior * floor)) / (power[i >> 1] + floor) : 0,
    );
    return mode === "scaled"
      ? Float64Array.of(re, im).map((part) => (part * (re * ratio[0] + im * ratio[1])) / (re * re + im * im))
      : ratio;
  };
  const sources = unit.map((_, shot) => (sums ? divided(sums[shot].cross, shot, 1) : Float64Array.of(re, im)));
  return {
    data: zerosLike(unit).map((out, shot) => times(unit[shot], sources[shot], 1, out)),
    chain(derivative) {
      const slopes = sums && sum(unit, derivative).map(({ cross }, shot) => divided(cross, shot, 0));
      for (const [shot, r] of derivative.entries()) {
        times(r, sources[shot], -1, r);
        if (slopes) addEstimateTerm(r, unit[shot], observed[shot], slopes[shot], sources[shot], weights?.[shot]);
      }
      return derivative;
    },
  };
}

/**
 * Multiplies the prediction, at each frequency, by the source s = (Σ w² p̄ d + ε) / (Σ w² |p|² + ε), where ε is zero for
 * complex data. The chain rule goes through this estimate, so it adds no error to a gradient, whatever the misfit.
 */
export function fitSource(predicted: Data, observed: Data, rule: SourceRule): Derived {
  const { samples, complex, mode = "per-shot" } = rule;
  const given = (mode === "scaled" || mode === "known") && complex && samples === 2;
  demand(
    given || mode === "per-shot" || mode === "common",
    "mode",
    mode,
    "per-shot or common, or at one frequency scaled or known",
  );
  demand(
    predicted.every(({ length }) => length % samples === 0),
    "samples",
    samples,
    "the numbers in one trace",
  );
  checkShape("observed", observed, predicted);
  if (complex) return fitSpectra(predicted, observed, rule, samples / 2, 0);
  const { forward, inverse, bins } = rule.transform ?? traceSpectra(samples);
  const { data, chain } = fitSpectra(predicted.map(forward), observed.map(forward), rule, bins, STABILISATION);
  return { data: data.map(inverse), chain: (derivative) => chain(derivative.map(forward)).map(inverse) };
}
