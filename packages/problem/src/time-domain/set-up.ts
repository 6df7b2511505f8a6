import {
  createProcessor,
  type Processing,
  type Recording,
  ricker,
  type TimeAxis,
  type Wavelet,
} from "@ewald/acquisition";
import { boundaryOf, type EarthModel, InputError } from "@ewald/grid";
import { memoryShare, type SolverSetup } from "@ewald/modelling/internal";
import type { Corners } from "@ewald/spectral";
import { highestFrequency } from "@ewald/time-domain";
import type { Context } from "../context.ts";
import { spectrumOf } from "../first-arrivals.ts";
import { cornersOf, lowPassed } from "./band.ts";
import { discretise } from "./discretise.ts";
import type { TimeDomainOptions } from "./stage.ts";

/** All that a stage decides before it solves anything. */
export interface Setup {
  readonly recording: Recording;
  readonly corners: Corners;
  /** The middle of the band, in Hz. */
  readonly frequency: number;
  /** Its time axis is the one on which the data are compared. */
  readonly solver: SolverSetup & { readonly maxVelocity: number };
  /** The stage's first model, on the solver's grid. */
  readonly model: EarthModel;
  /** Fades out the ends of the record, where the two data are cut off differently. */
  readonly fade: NonNullable<Processing["window"]>;
  readonly source: NonNullable<TimeDomainOptions["source"]>;
  /** The low-passed wavelet, or the pulse whose data tell what the wavelet is. */
  readonly wavelet: Wavelet;
}

/** Samples in a period of the band's last corner, ahead of the record for the filters' ringing, and in a fade. */
const SAMPLES = { period: 4, ahead: 12, fade: 8 };

function recordingOf({ data }: Context): Recording {
  if ("survey" in data) return data;
  throw new InputError(
    "no-traces",
    "A time-domain stage needs traces, and these data hold single frequencies. Use frequency-domain stages.",
  );
}

function checkedCorners({ band }: TimeDomainOptions, recording: Recording, context: Context): Corners {
  const { dt, samples } = recording.time;
  const [lowest, nyquist] = [2 / (samples * dt), 0.5 / dt];
  const [first, low, high, last] = cornersOf(band ?? spectrumOf(recording, context).band);
  if (band && (high < lowest || high >= nyquist))
    throw new InputError(
      "bad-frequency",
      `A band up to ${high} Hz is outside what the traces can hold: ${lowest.toPrecision(2)} Hz (two cycles in the record) up to ${nyquist.toPrecision(3)} Hz (Nyquist). Frequencies are in Hz.`,
      { band, lowest, nyquist },
    );
  return [first, low, high, last];
}

/** As coarse and as short as the band and the window allow. */
function comparedAxis(time: TimeAxis, corners: Corners, { window }: TimeDomainOptions): Pick<Setup, "fade"> & TimeAxis {
  const dt = Math.max(time.dt, 1 / (SAMPLES.period * corners[3]));
  const last = time.start + (time.samples - 1) * time.dt;
  const needed = (window?.end ?? last) + (window?.taper ?? 0) + 3 * SAMPLES.fade * dt;
  const end = Math.min(last, needed);
  const taper = Math.min(SAMPLES.fade * dt, (end - time.start) / 4);
  // A record that starts after the shot may have cut an arrival.
  const fade = { end: end - taper, taper, ...(time.start > 0 && { start: time.start + taper }) };
  const samples = SAMPLES.ahead + Math.floor((end - time.start) / dt) + 1;
  return { samples, dt, start: time.start - SAMPLES.ahead * dt, fade };
}

/** A Ricker wavelet that peaks at time zero, so that the record holds all of its data that it holds of the true ones. */
function pulse(peakFrequency: number, dt: number): Wavelet {
  const delay = 1.3 / peakFrequency;
  const { time, data } = ricker({ peakFrequency, dt, delay });
  return { time: { ...time, start: -delay }, data };
}

/** It is the same for every band, so that the stages agree on what a velocity is; with a wavelet, as in a simulation. */
function peakOf(recording: Recording, context: Context): number {
  return context.wavelet ? highestFrequency(context.wavelet) / 3 : spectrumOf(recording, context).peakFrequency;
}

export function setUp(stage: TimeDomainOptions, model: EarthModel, context: Context): Setup {
  const { backend, executor, survey } = context;
  const recording = recordingOf(context);
  const corners = checkedCorners(stage, recording, context);
  // This refuses a window that misses the record.
  createProcessor(survey[0], recording.time, stage);
  const { fade, ...time } = comparedAxis(recording.time, corners, stage);

  const source = stage.source ?? (context.wavelet ? "known" : "per-shot");
  const given = source === "known" || source === "scaled" ? context.wavelet : pulse(corners[2] / 1.5, time.dt);
  if (!given)
    throw new InputError(
      "no-wavelet",
      `A time-domain stage cannot take the wavelet as ${source}, because none was given. Give one, or set source to common or per-shot.`,
    );

  const { settings, resampled } = discretise(stage, model, corners, context);
  const solver = {
    ...boundaryOf(context),
    ...settings,
    backend,
    time,
    ...(model.quality && { qualityFrequency: stage.qualityFrequency ?? peakOf(recording, context) }),
    maxMemory: memoryShare(context.maxMemory, executor, survey.length),
  };
  const frequency = (corners[1] + corners[2]) / 2;
  return { recording, corners, frequency, solver, model: resampled, fade, source, wavelet: lowPassed(given, corners) };
}
