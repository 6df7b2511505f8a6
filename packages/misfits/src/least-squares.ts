import { demand } from "@ewald/grid";
import {
  checkShape,
  type Data,
  type Measured,
  type Misfit,
  type MisfitOptions,
  type Weights,
  zerosLike,
} from "./data.ts";
import { Norm } from "./norms.ts";

const WHOLE = Float64Array.of(1);

/** One shot's Σ ρ(|w (p − d)|²) and Σ |w d|². It fills `out` with the derivative. */
type Sums = (
  p: Float64Array,
  d: Float64Array,
  w: Float64Array,
  out: Float64Array,
  norm: Norm,
) => { value: number; energy: number };

const realSums: Sums = (p, d, w, out, norm) => {
  let value = 0;
  let energy = 0;
  for (let r = 0, samples = (p.length / w.length) | 0; r < w.length; r++) {
    const weight = w[r] * w[r];
    if (weight === 0) continue;
    for (let i = r * samples, end = i + samples; i < end; i++) {
      const datum = d[i];
      const residual = p[i] - datum;
      const square = weight * (residual * residual);
      value += norm.value(square);
      energy += weight * (datum * datum);
      out[i] = 2 * weight * norm.slope(square) * residual;
    }
  }
  return { value, energy };
};

const complexSums: Sums = (p, d, w, out, norm) => {
  let value = 0;
  let energy = 0;
  for (let r = 0, samples = (p.length / w.length) | 0; r < w.length; r++) {
    const weight = w[r] * w[r];
    if (weight === 0) continue;
    for (let i = r * samples, end = i + samples; i < end; i += 2) {
      const x = d[i];
      const y = d[i + 1];
      const re = p[i] - x;
      const im = p[i + 1] - y;
      const square = weight * (re * re + im * im);
      const slope = 2 * weight * norm.slope(square);
      value += norm.value(square);
      energy += weight * (x * x + y * y);
      out[i] = slope * re;
      out[i + 1] = slope * im;
    }
  }
  return { value, energy };
};

/** Σ |w d|², and the numbers that it has a weight for. */
function energyOf(observed: Data, weights: Weights, complex: boolean): { energy: number; count: number } {
  let total = 0;
  let count = 0;
  for (const [shot, d] of observed.entries()) {
    const w = weights[shot];
    const samples = (d.length / w.length) | 0;
    let energy = 0;
    for (let r = 0; r < w.length; r++) {
      const weight = w[r] * w[r];
      if (w[r]) count += samples;
      for (let i = r * samples, end = i + samples; weight !== 0 && i < end; i += complex ? 2 : 1)
        energy += weight * (d[i] * d[i] + (complex ? d[i + 1] * d[i + 1] : 0));
    }
    total += energy;
  }
  return { energy: total, count };
}

/** J = Σ ρ(|w (p − d)|²), where ρ(r²) is r². With `huber`, it grows as |r| beyond that many times the RMS of w·d. */
export function leastSquares(predicted: Data, observed: Data, options: MisfitOptions = {}): Measured {
  checkShape("observed", observed, predicted);
  const { weights = predicted.map(() => WHOLE), complex = false } = options;
  for (const [shot, p] of predicted.entries()) {
    const traces = weights[shot]?.length;
    if (p.length > 0 && p.length % traces !== 0)
      demand(false, `weights[${shot}].length`, traces, "the number of traces");
  }
  const plain = options.huber ? energyOf(observed, weights, complex) : undefined;
  const threshold =
    plain?.energy && Number(options.huber) * Math.sqrt(((complex ? 2 : 1) * plain.energy) / plain.count);
  const norm = new Norm(threshold);
  const sumsOf = complex ? complexSums : realSums;
  const total = { value: 0, energy: 0, adjointSource: zerosLike(predicted) };
  for (const [shot, p] of predicted.entries()) {
    const { value, energy } = sumsOf(p, observed[shot], weights[shot], total.adjointSource[shot], norm);
    total.value += value;
    total.energy += energy;
  }
  return total;
}

/**
 * Gives `weights` to a misfit that has none, and frees it of the data's unit: J = E · misfit(w p / √E, w d / √E), with
 * E = Σ |w d|².
 */
export function weighted(misfit: Misfit): typeof leastSquares {
  return (predicted, observed, { weights, complex = false, ...options } = {}) => {
    const { energy } = leastSquares(predicted, observed, { weights });
    if (energy === 0) return { value: 0, energy, adjointSource: zerosLike(predicted) };
    const { samples = predicted[0].length / (weights?.[0].length ?? 1) } = options;
    const scaled = (data: Data, factor: number): Data =>
      data.map((row, shot) => row.map((value, i) => factor * value * (weights?.[shot][Math.floor(i / samples)] ?? 1)));
    const [p, d] = [predicted, observed].map((data) => scaled(data, energy ** -0.5));
    const { value, adjointSource } = misfit(p, d, { samples, complex });
    demand(Number.isFinite(value), "the misfit", value, "a finite number");
    checkShape("adjointSource", adjointSource, predicted);
    return { value: energy * value, energy, adjointSource: scaled(adjointSource, energy ** 0.5) };
  };
}
