import { convolve, createConvolution, createRealFft, type Filter, fftLength } from "@ewald/spectral";
import { demand, demandPositive } from "./checks.ts";
import type { Gather, TimeAxis, Wavelet } from "./gather.ts";
import { checkGather, checkSameTime } from "./recording.ts";
import { extent } from "./statistics.ts";
import { createTimeResampler } from "./time-resampler.ts";
import { tracesOf } from "./traces.ts";

/** Plain data that add up over traces and shots: Σ w² P̄ D and Σ w² |P|² at each frequency. */
export interface MatchingSums {
  readonly time: TimeAxis;
  readonly cross: Float64Array;
  readonly power: Float64Array;
}

/** Turns predicted traces into the observed ones as nearly as one convolution can. `adjoint` holds the filter fixed. */
export interface MatchingFilter extends Filter {
  /** Given the wavelet of the predicted data, that of the observed data: at the same interval, over the whole record. */
  applyToWavelet(wavelet: Wavelet): Wavelet;
}

/** One shot's sums. `weights` has one for each receiver's residual. */
export function matchingSums(
  predicted: Gather,
  observed: Gather,
  { weights }: { weights?: ArrayLike<number> } = {},
): MatchingSums {
  const { time, shot } = checkGather(observed, "The observed gather");
  const traces = shot.receivers.length;
  checkGather(predicted, "The predicted gather", time, traces);
  demand(
    !weights || weights.length === traces,
    "the number of weights",
    weights?.length,
    `${traces}, one for each receiver`,
  );
  const padded = new Float64Array(fftLength(2 * time.samples));
  const fft = createRealFft(padded.length);
  const [p, d, cross] = [0, 1, 2].map(() => new Float64Array(2 * fft.bins));
  const power = new Float64Array(fft.bins);
  const recorded = tracesOf(observed);
  for (const [r, trace] of tracesOf(predicted).entries()) {
    const square = weights ? weights[r] ** 2 : 1;
    if (square === 0) continue;
    padded.set(trace);
    fft.forward(padded, p);
    padded.set(recorded[r]);
    fft.forward(padded, d);
    for (let i = 0; i < p.length; i += 2) {
      cross[i] += square * (p[i] * d[i] + p[i + 1] * d[i + 1]);
      cross[i + 1] += square * (p[i] * d[i + 1] - p[i + 1] * d[i]);
      power[i >> 1] += square * (p[i] ** 2 + p[i + 1] ** 2);
    }
  }
  return { time, cross, power };
}

/** The sums of two shots together, for a source that they have in common. */
export function addMatchingSums(a: MatchingSums, b: MatchingSums): MatchingSums {
  checkSameTime(b.time, a.time, "The second shot");
  return {
    time: a.time,
    cross: a.cross.map((value, i) => value + b.cross[i]),
    power: a.power.map((value, i) => value + b.power[i]),
  };
}

/** Wiener's filter, cross / (power + stabilisation · greatest power). It is zero if nothing is predicted. */
export function createMatchingFilter(
  { time, cross, power }: MatchingSums,
  { stabilisation = 1e-4 }: { stabilisation?: number } = {},
): MatchingFilter {
  demandPositive({ stabilisation });
  const floor = stabilisation * extent(power)[1];
  const n = cross.length - 2;
  const wrapped = createRealFft(n).inverse(
    cross.map((value, i) => (floor === 0 ? 0 : value / (power[i >> 1] + floor))),
  );
  const origin = time.samples - 1;
  const taps = Float64Array.from({ length: 2 * origin + 1 }, (_, i) => wrapped[(i - origin + n) % n]);
  return {
    ...createConvolution(time.samples, taps, origin),
    applyToWavelet(wavelet) {
      const { dt, start } = wavelet.time;
      const reach = Math.floor((origin * time.dt) / dt);
      const lags = { samples: taps.length, dt: time.dt, start: -origin * time.dt };
      const resampled = createTimeResampler(lags, { samples: 2 * reach + 1, dt, start: -reach * dt }).apply(
        Float32Array.from(taps),
      );
      const full = convolve(wavelet.data, resampled);
      const ahead = Math.max(0, Math.round((start - time.start) / dt));
      const samples =
        ahead + Math.max(wavelet.time.samples, Math.round((time.start + origin * time.dt - start) / dt) + 1);
      const data = Float32Array.from({ length: samples }, (_, t) => ((full[t - ahead + reach] ?? 0) * dt) / time.dt);
      return { time: { samples, dt, start: start - ahead * dt }, data };
    },
  };
}
