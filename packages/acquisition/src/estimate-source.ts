import { InputError } from "@ewald/grid";
import { demand } from "./checks.ts";
import type { Complex } from "./complex.ts";
import type { FrequencyData } from "./frequency-data.ts";

export interface SourceEstimation {
  /** For each shot, a weight for each receiver's residual. By default 1. */
  readonly weights?: readonly ArrayLike<number>[];
  /** A factor for each shot (the default), or the same for all. */
  readonly mode?: "per-shot" | "common";
}

type Values = FrequencyData | FrequencyData["values"];

function checkLengths(what: string, predicted: number, observed: number, weights = observed): void {
  if (predicted !== observed || weights !== observed)
    throw new InputError(
      "size-mismatch",
      `The ${what} number ${predicted} in the predicted data, ${observed} in the observed data and ${weights} in the ` +
        "weights. Make all three from one survey.",
      { predicted, observed, weights },
    );
}

type Sums = Record<"re" | "im" | "energy", number>;

function sumsOf(p: Float64Array, d: Float64Array, w?: ArrayLike<number>): Sums {
  let re = 0;
  let im = 0;
  let energy = 0;
  for (let i = 0; i < p.length; i += 2) {
    const square = w ? w[i >> 1] * w[i >> 1] : 1;
    re += square * (p[i] * d[i] + p[i + 1] * d[i + 1]);
    im += square * (p[i] * d[i + 1] - p[i + 1] * d[i]);
    energy += square * (p[i] * p[i] + p[i + 1] * p[i + 1]);
  }
  return { re, im, energy };
}

const plus = (a: Sums, b: Sums): Sums => ({ re: a.re + b.re, im: a.im + b.im, energy: a.energy + b.energy });

/**
 * For each shot, the factor s that minimises Σ |w (s·predicted − observed)|², which is Σ w² p̄ d / Σ w² |p|².
 * It is zero where nothing that has weight is predicted.
 */
export function estimateSource(
  predicted: Values,
  observed: Values,
  { weights, mode = "per-shot" }: SourceEstimation = {},
): Complex[] {
  demand(mode === "per-shot" || mode === "common", "mode", mode, '"per-shot" or "common"');
  const [modelled, recorded] = [predicted, observed].map((data) => ("survey" in data ? data.values : data));
  checkLengths("shots", modelled.length, recorded.length, weights?.length);
  const sums: Sums[] = [];
  for (const [shot, p] of modelled.entries()) {
    const [d, w] = [recorded[shot], weights?.[shot]];
    checkLengths(`receivers of shot ${shot}`, p.length / 2, d.length / 2, w?.length);
    sums.push(sumsOf(p, d, w));
  }
  if (mode === "common") sums.fill(sums.reduce(plus, { re: 0, im: 0, energy: 0 }));
  return sums.map(({ re, im, energy }) => (energy === 0 ? [0, 0] : [re / energy, im / energy]));
}
