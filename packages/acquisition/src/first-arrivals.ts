import { createBandPass, createHilbert } from "@ewald/spectral";
import { analyseSpectrum } from "./analyse-spectrum.ts";
import { bestPath } from "./best-path.ts";
import { demandPositive } from "./checks.ts";
import type { Gather } from "./gather.ts";
import { offsetsOf } from "./offsets.ts";
import { createRecording } from "./recording.ts";
import { quantile } from "./statistics.ts";
import { findTraceFaults } from "./trace-faults.ts";
import { tracesOf } from "./traces.ts";

/** Energy under this fraction of a trace's greatest is no arrival. */
const FAINTEST = 1e-3;
/** How much more energy ahead of a pick counts against it than energy after it counts for it. */
const PRECEDENCE = 1.5;

/** For every `stride`th sample, how like an onset it is: strong in the `period` samples after it, and never so before. */
function onsetScores(trace: Float32Array, quadrature: Float32Array, period: number, stride: number): Float64Array {
  const { length } = trace;
  const [sums, after] = [new Float64Array(length + 1), new Float64Array(length)];
  for (let t = 0; t < length; t++) sums[t + 1] = sums[t] + trace[t] * trace[t] + quadrature[t] * quadrature[t];
  let strongest = 0;
  for (let t = 0; t < length; t++) {
    after[t] = sums[Math.min(t + period, length)] - sums[t];
    strongest = Math.max(strongest, after[t]);
  }
  const noise = quantile(after, 0.1);
  const floor = FAINTEST * strongest + 4 * noise;
  const scores = new Float64Array(Math.ceil(length / stride));
  for (let t = 0, before = 0, penalty = 0; t < length; t++) {
    const energy = sums[t] - sums[Math.max(0, t - period)];
    if (energy > before) {
      before = energy;
      penalty = PRECEDENCE * Math.log1p(Math.max(0, before - 3 * noise) / floor);
    }
    if (t % stride === 0) scores[t / stride] = Math.log1p(after[t] / floor) - penalty;
  }
  return scores;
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
  // The filters take two traces at once, so a faulty one must not spoil its partner.
  const real = gather.data.slice();
  for (const [r, fault] of faults.entries()) if (fault) real.fill(0, r * time.samples, (r + 1) * time.samples);
  band.apply(real, real);
  const [filtered, quadrature] = [real, hilbert.apply(real)].map((data) => tracesOf({ shot: gather.shot, time, data }));
  const scores = order.map((r) =>
    faults[r]
      ? new Float64Array(Math.ceil(time.samples / stride))
      : onsetScores(filtered[r], quadrature[r], period, stride),
  );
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
