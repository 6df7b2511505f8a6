import { InputError } from "@ewald/grid";
import { cosineTaper, createConvolution } from "@ewald/spectral";
import { checkFrequency, demand, demandPositive, shown } from "./checks.ts";
import { type Complex, multiply, scaleComplex } from "./complex.ts";
import type { FrequencyData } from "./frequency-data.ts";
import type { Recording, TimeAxis, Wavelet } from "./gather.ts";
import { mapRecording } from "./recording.ts";
import { createTimeResampler } from "./time-resampler.ts";
import { toFrequencyData, waveletSpectrum } from "./to-frequency-data.ts";
import { tracesOf } from "./traces.ts";

export interface SweepOptions {
  /** In Hz. */
  readonly frequency: number;
  /** In seconds, tapers included. */
  readonly duration: number;
  /** The length in seconds of the cosine flank at each end; by default a tenth of the duration. */
  readonly taper?: number;
  readonly dt: number;
}

export interface SweepTransform {
  readonly frequency: number;
  /** In 1/s; by default 0. */
  readonly damping?: number;
  /** Whether the recording has been correlated with the sweep, all lags kept. By default it is raw. */
  readonly correlated?: boolean;
  /** False leaves the sweep's spectrum in the values, as in the plain transform of the raw record. */
  readonly unitSource?: boolean;
}

/** A sweep has too little of a frequency that it gives under this fraction of what its amplitude could. */
const WEAKEST = 0.01;

/** Correlated records must go back this share of the sweep's length; the lags beyond hold under 0.5% of the value. */
const EARLIEST_LAG = 0.9;

function endOf({ samples, dt, start }: TimeAxis): number {
  return start + (samples - 1) * dt;
}

/** A(t) sin(2π·frequency·t) from time zero, with an amplitude A of one between its tapers (Alkhalifah). */
export function monofrequencySweep({ frequency, duration, taper = duration / 10, dt }: SweepOptions): Wavelet {
  demandPositive({ frequency, duration, dt });
  checkFrequency({ frequency }, dt);
  demand(duration * frequency >= 1, "duration", duration, `at least one period, ${shown(1 / frequency)} s`);
  demand(taper >= 0 && taper <= duration / 2, "taper", taper, `from 0 to half the duration, ${duration / 2} s`);
  const time = { samples: Math.round(duration / dt) + 1, dt, start: 0 };
  const corners = [0, taper, duration - taper, duration] as const;
  const data = Float32Array.from(
    { length: time.samples },
    (_, t) => cosineTaper(t * dt, corners) * Math.sin(2 * Math.PI * frequency * t * dt),
  );
  return { time, data };
}

/** ∫ d(t + τ) sweep(τ) dτ, lazily. All lags are kept, so the result starts one sweep's length earlier. */
export function correlateWithSweep(recording: Recording, sweep: Wavelet): Recording {
  const { samples, dt, start } = recording.time;
  const axis = { samples: Math.round((endOf(sweep.time) - sweep.time.start) / dt) + 1, dt, start: sweep.time.start };
  const taps = createTimeResampler(sweep.time, axis)
    .apply(sweep.data)
    .map((value) => value * dt);
  const time = { samples: samples + axis.samples - 1, dt, start: start - endOf(axis) };
  const convolution = createConvolution(time.samples, taps.reverse());
  return mapRecording(
    recording,
    (gather) => {
      const data = new Float32Array(gather.shot.receivers.length * time.samples);
      for (const [r, trace] of tracesOf(gather).entries()) data.set(trace, r * time.samples);
      return { shot: gather.shot, time, data: convolution.apply(data, data) };
    },
    { time },
  );
}

/** The single-frequency transform, divided by the sweep's own so that it is the Helmholtz solution for a unit source. */
export function sweepToFrequencyData(
  recording: Recording,
  sweep: Wavelet,
  { frequency, damping = 0, correlated = false, unitSource = true }: SweepTransform,
): FrequencyData {
  const spectrum = waveletSpectrum(sweep, { frequency, damping });
  const [most] = waveletSpectrum({ ...sweep, data: sweep.data.map(Math.abs) }, { frequency: 0, damping });
  if (!(Math.hypot(...spectrum) > WEAKEST * most))
    throw new InputError(
      "outside-band",
      `The sweep has almost no energy at ${frequency} Hz. Ask for the frequency that was swept.`,
      { frequency },
    );
  const [recordEnd, sweepEnd] = [
    endOf(recording.time),
    sweep.time.start + sweep.data.findLastIndex(Boolean) * sweep.time.dt,
  ];
  if (!correlated && recordEnd < sweepEnd)
    throw new InputError(
      "short-record",
      `The record ends at ${shown(recordEnd)} s, before the sweep does at ${shown(sweepEnd)} s. Record for the length of the sweep and the longest traveltime.`,
      { recordEnd, sweepEnd },
    );
  let source: Complex = unitSource ? spectrum : [1, 0];
  if (correlated) {
    // A monofrequency sweep's autocorrelation is not a pulse: half of it lies at negative lags.
    const { start } = recording.time;
    if (start > -EARLIEST_LAG * sweepEnd)
      throw new InputError(
        "short-record",
        `The correlated record starts at ${shown(start)} s, and the sweep's correlation at ${shown(-sweepEnd)} s. Keep all lags, with that start as the traces' delay, or use the raw record.`,
        { recordStart: start, sweepEnd },
      );
    // Correlation multiplies by S(−ω), which is the conjugate of S(ω) only without damping.
    const [re, im] = waveletSpectrum(sweep, { frequency, damping: -damping });
    source = multiply(source, [re, -im]);
  }
  const [data] = toFrequencyData(recording, [{ frequency, damping }]);
  const power = source[0] ** 2 + source[1] ** 2;
  for (const values of data.values) scaleComplex(values, [source[0] / power, -source[1] / power]);
  return data;
}
