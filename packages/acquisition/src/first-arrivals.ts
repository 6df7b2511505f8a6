import { createBandPass, createHilbert } from "@ewald/spectral";
import { analyseSpectrum } from "./analyse-spectrum.ts";
import { demandPositive } from "./checks.ts";
import type { Gather } from "./gather.ts";
import { offsetsOf } from "./offsets.ts";
import { createRecording } from "./recording.ts";
import { extent, quantile } from "./statistics.ts";
import { findTraceFaults } from "./trace-faults.ts";
import { tracesOf } from "./traces.ts";

/** Energy under this fraction of a trace's greatest is no arrival. */
const FAINTEST = 1e-3;
/** How much more energy ahead of a pick counts against it than energy after it counts for it. */
const PRECEDENCE = 1.5;
/** The cost of a jump of one period between traces that are a wavelength apart. */
const STIFFNESS = 0.5;
/** In m/s: a typical apparent velocity, and the least that is followed. */
const [TYPICAL_VELOCITY, SLOWEST_VELOCITY] = [1500, 250];

/** For each sample, how like an onset it is: strong in the `period` samples after it, and never so before. */
function onsetScores(trace: Float32Array, quadrature: Float32Array, period: number): Float64Array {
  const sums = new Float64Array(trace.length + 1);
  for (let t = 0; t < trace.length; t++) sums[t + 1] = sums[t] + trace[t] ** 2 + quadrature[t] ** 2;
  const after = sums.subarray(0, -1).map((sum, t) => sums[Math.min(t + period, trace.length)] - sum);
  const noise = quantile(after, 0.1);
  const floor = FAINTEST * extent(after)[1] + 4 * noise;
  let before = 0;
  return after.map((energy, t) => {
    before = Math.max(before, sums[t] - sums[Math.max(0, t - period)]);
    return Math.log1p(energy / floor) - PRECEDENCE * Math.log1p(Math.max(0, before - 3 * noise) / floor);
  });
}

/** Viterbi's path of greatest score, one sample for each trace; `offsets` rise, and `period` is in seconds. */
function bestPath(scores: readonly Float64Array[], offsets: readonly number[], period: number, dt: number): number[] {
  let totals = scores[0];
  const origins = scores.slice(1).map((score, i) => {
    // Traces without geometry count as a wavelength apart.
    const gap = offsets[i + 1] - offsets[i] || TYPICAL_VELOCITY * period;
    const outward = Math.sign(Math.abs(offsets[i + 1]) - Math.abs(offsets[i]));
    const reach = Math.ceil((period + gap / SLOWEST_VELOCITY) / dt);
    const stiffness = (STIFFNESS * (dt / period) ** 2) / Math.max(0.25, gap / (TYPICAL_VELOCITY * period));
    const origin = new Int32Array(score.length);
    const previous = totals;
    totals = score.map((own, t) => {
      let best = -Infinity;
      for (let s = Math.max(0, t - reach); s <= Math.min(score.length - 1, t + reach); s++) {
        // Arrivals seldom come earlier farther out.
        const total = previous[s] - stiffness * (t - s) * (t - s) * (outward * (t - s) < 0 ? 8 : 1);
        if (total <= best) continue;
        best = total;
        origin[t] = s;
      }
      return own + best;
    });
    return origin;
  });
  const path = [totals.indexOf(extent(totals)[1])];
  for (const origin of origins.toReversed()) path.push(origin[path[path.length - 1]]);
  return path.reverse();
}

/**
 * The onset of the first arrival at each receiver in seconds, the wavelet's own delay included. Picks form one path
 * across the gather, so a noisy or dead trace takes its time from its neighbours. `peakFrequency` is measured unless given.
 */
export function pickFirstArrivals(gather: Gather, options: { peakFrequency?: number } = {}): Float64Array {
  const { time } = gather;
  const { peakFrequency = analyseSpectrum(createRecording([gather])).peakFrequency } = options;
  demandPositive({ peakFrequency });
  const period = Math.ceil(1 / (peakFrequency * time.dt));
  const stride = Math.ceil(period / 16);
  const band = createBandPass(time, [0, 0.2 * peakFrequency, 2 * peakFrequency, 3 * peakFrequency]);
  const hilbert = createHilbert(time.samples);
  const [traces, faults, offsets] = [tracesOf(gather), findTraceFaults(gather), offsetsOf(gather.shot)];
  const order = [...traces.keys()].sort((a, b) => offsets[a] - offsets[b]);
  const scores = order.map((r) => {
    if (faults[r]) return new Float64Array(Math.ceil(time.samples / stride));
    const trace = band.apply(traces[r]);
    return onsetScores(trace, hilbert.apply(trace), period).filter((_, t) => t % stride === 0);
  });
  const picks = new Float64Array(traces.length);
  if (picks.length === 0) return picks;
  const path = bestPath(
    scores,
    order.map((r) => offsets[r]),
    1 / peakFrequency,
    stride * time.dt,
  );
  for (const [i, r] of order.entries()) picks[r] = time.start + path[i] * stride * time.dt;
  return picks;
}
