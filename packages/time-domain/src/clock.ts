import type { Wavelet } from "@ewald/acquisition";
import { type EarthModel, InputError, range } from "@ewald/grid";
import { unrelaxed } from "./attenuation.ts";
import type { Domain } from "./domain.ts";
import { highestFrequency } from "./highest-frequency.ts";
import type { SolverSettings } from "./options.ts";
import type { Scheme } from "./scheme.ts";
import { stableStep, uniformStableStep } from "./stable-step.ts";
import { wideningAt } from "./time-dispersion.ts";

/** The steps of a shot. Level `n` of the wavefield is at `start + n * step` seconds, and level 0 is at rest. */
export interface Clock {
  readonly start: number;
  readonly step: number;
  /** A whole number of intervals of `correlateEvery` steps. */
  readonly steps: number;
  readonly correlateEvery: number;
  /** Stored levels between measurements of the scattering angle, which need only follow the source's band. */
  readonly measureEvery: number;
  /** The velocity that the step and the boundaries are set for. */
  readonly velocity: number;
  /** The top of the wavelet's band, in Hz. */
  readonly frequency: number;
  /** The frequency up to which the step's dispersion is taken out of the record, if it is. */
  readonly corrected?: number;
}

/** Samples of the coarser axis by which the resampler reaches to each side. */
const RESAMPLER_REACH = 12;

/** The floats that hold the weights of one recorded sample: a whole number of the widest vectors. */
export function tapWidth(dt: number, { step, steps, corrected }: Clock): number {
  const widening = corrected ? wideningAt(steps, step, corrected) : 0;
  return 16 * Math.ceil((2 * RESAMPLER_REACH * Math.max(1, dt / step) + 2 + widening) / 16);
}

/** The fraction of the stable step that is taken at most. */
const SAFETY = 0.99;

/** Where traces depend on the step, it is shorter, so that a mild contrast in density or a Q need not change it. */
const SAFETY_WITH_ROOM = 0.95;

/** Room above a band for what little lies beyond its top. */
const OVERSAMPLING = 1.2;

/** Rounds to one of 16 rungs an octave, so that small changes of model or wavelet leave the solver as it was. */
export const rung = (value: number, round: (value: number) => number): number =>
  2 ** (round(16 * Math.log2(value)) / 16);

function chooseStep(
  options: SolverSettings,
  scheme: Scheme,
  model: EarthModel,
  stable: number,
  velocity: number,
  frequency: number,
): number {
  const { grid, step, maxFrequency = frequency, stepError = 1e-3 } = options;
  if (step === undefined) {
    // Nothing is gained by stepping accurately through frequencies that the grid does not carry.
    const carried = Math.min(maxFrequency, velocity / (scheme.pointsPerWavelength * Math.min(grid.dx, grid.dz)));
    const accurate = (scheme.timeError.divisor * stepError) ** (1 / scheme.timeError.order) / (2 * Math.PI * carried);
    const uniform = uniformStableStep(model, scheme, velocity);
    if (!options.correctDispersion)
      return rung(Math.min(accurate, SAFETY_WITH_ROOM * uniform, SAFETY * stable), Math.floor);
    // The design velocity's step is the same for every model, and needs no rung.
    const longest = stable < 0.999 * uniform ? rung(SAFETY * stable, Math.floor) : SAFETY * uniform;
    return Math.min(rung(accurate, Math.floor), longest);
  }
  if (step <= 0.999 * stable) return step;
  throw new InputError(
    "unstable-step",
    `A step of ${step} s is unstable with ${scheme.name} in this model, which allows ${(SAFETY * stable).toPrecision(3)} s. ` +
      "Shorten the step, or leave it out to have it chosen.",
    { step, stable },
  );
}

/** The velocity that the step and the boundaries are set for, in a model whose `fastest` is known. */
export function designVelocity({ maxVelocity }: Pick<SolverSettings, "maxVelocity">, fastest: number): number {
  if (maxVelocity !== undefined && fastest > Math.fround(maxVelocity) * (1 + 1e-3))
    throw new InputError(
      "too-fast",
      `The model reaches ${fastest} m/s, above the solver's maxVelocity of ${maxVelocity} m/s. Raise it, or bound the model.`,
      { velocity: fastest, maxVelocity },
    );
  return maxVelocity ?? rung(fastest, Math.ceil);
}

export function createClock(
  options: SolverSettings,
  scheme: Scheme,
  domain: Domain,
  model: EarthModel,
  wavelet: Wavelet,
): Clock {
  const velocity = designVelocity(options, range(model.velocity)[1]);
  const frequency = highestFrequency(wavelet);
  const step = chooseStep(options, scheme, model, stableStep(unrelaxed(model), scheme, domain), velocity, frequency);
  return clockAt(options, wavelet, { step, velocity, frequency });
}

/** The levels that a chosen step needs to cover the wavelet and the record. */
export function clockAt(
  options: Pick<SolverSettings, "time" | "maxFrequency" | "correlateEvery" | "correctDispersion" | "splitsAngles">,
  wavelet: Wavelet,
  { step, velocity, frequency }: Pick<Clock, "step" | "velocity" | "frequency">,
): Clock {
  const { time, maxFrequency = 0.5 / time.dt } = options;
  // A sum over samples is the integral of a product if they come faster than the sum of its factors' frequencies.
  // A `maxFrequency` that is given is a strict limit, and needs no room, unless weights by angle widen the product's band.
  const strict = options.maxFrequency !== undefined && options.correctDispersion && !options.splitsAngles;
  const rate = strict ? frequency + maxFrequency : OVERSAMPLING * (frequency + Math.max(frequency, maxFrequency));
  const start = wavelet.time.start - step;
  const end = time.start + (time.samples - 1) * time.dt + RESAMPLER_REACH * Math.max(time.dt, step);
  const needed = Math.max(1, Math.ceil((end - start) / step));
  const correlateEvery = Math.min(needed, options.correlateEvery ?? Math.max(1, Math.floor(1 / (rate * step))));
  return {
    start,
    step,
    steps: correlateEvery * Math.ceil(needed / correlateEvery),
    correlateEvery,
    measureEvery: Math.max(1, Math.floor(1 / (2 * OVERSAMPLING * frequency * correlateEvery * step))),
    velocity,
    frequency,
    corrected: options.correctDispersion ? (options.maxFrequency ?? frequency) : undefined,
  };
}
