import type { ComplexFrequency } from "@ewald/acquisition";
import { type FrequencyDomainStage, type Stage, velocityExtension } from "@ewald/problem";
import { type DataBand, tidy } from "./data-band.ts";
import { nearest, rungs, spread } from "./ladder.ts";
import type { Measures } from "./measure.ts";

type Keys<Name extends keyof FrequencyDomainStage> = Pick<FrequencyDomainStage, Name>;

/** Under this signal-to-noise ratio in dB, more frequencies are fitted together so that their noise averages out. */
const NOISY = 25;

/** A first arrival through the sea floor overtakes the wave in the water at several times the water's depth. */
const CROSSOVER = 6;

/** The offset window that goes this many wavelengths into the useful offsets, or none if that is all of them. */
export function offsetWindow({ wavelength, offsets, waterDepth }: Measures, wavelengths: number): Keys<"offsets"> {
  const limit = tidy(Math.max(offsets[0], CROSSOVER * waterDepth) + wavelengths * wavelength);
  return limit < offsets[1] ? { offsets: [0, limit] } : {};
}

export function lengths({ wavelength }: Measures, x: number, z: number): { x: number; z: number } {
  return { x: tidy(x * wavelength), z: tidy(z * wavelength) };
}

function upTo({ angleFilters }: Measures, angle: number): Keys<"filter"> {
  return angleFilters ? { filter: velocityExtension({ scatteringAngle: [0, angle] }) } : {};
}

/** Damping that leaves only the first arrival, and the tight mute that it needs. */
export const firstArrivalOnly = ({ low }: DataBand): { damping: number; mute: number } => ({
  damping: tidy(2 * low),
  mute: tidy(0.25 / low),
});

/** Damping by `strength` times the lowest frequency. Data that are not traces have only their own. */
function damped({ low, recorded }: Measures, strength: number): Keys<"damping"> {
  const damping = recorded ? Math.min(...recorded.map((one) => one.damping)) : tidy(strength * low);
  return damping > 0 ? { damping } : {};
}

function plain({ frequency, damping }: ComplexFrequency, iterations: number): FrequencyDomainStage {
  return { frequencies: [frequency], ...(damping > 0 && { damping }), offsetPower: 0.5, iterations };
}

const lowest = ({ low, recorded }: Measures): ComplexFrequency => recorded?.[0] ?? { frequency: low, damping: 0 };

/** A Tikhonov weight that means the same for any wavelength. */
function tikhonov({ wavelength }: Measures, weight: number): Keys<"regularization"> {
  return { regularization: { kind: "tikhonov", weight: tidy(weight * (wavelength / 300) ** 2) } };
}

function layered({ wavelength }: Measures, weight: number): Keys<"regularization"> {
  return { regularization: { kind: "layered", weight: tidy(weight), length: tidy(3.3 * wavelength) } };
}

/** Every offset counts alike, and an outlier does not count for much. */
export const BALANCED = { balance: 1, norm: "huber" } as const;

export interface Fitting {
  /** The highest frequency in Hz; by default 1.6 times the lowest. */
  readonly top?: number;
  /** Of the penalty. */
  readonly weight: number;
  readonly iterations: number;
  /** Chooses among the frequencies. */
  readonly turn?: number;
  /** 0, the default, mends the trend. 1 is for the layers, and 2 for all the detail that the frequencies hold. */
  readonly sharpness?: number;
  /** How many frequencies. */
  readonly count?: number;
}

function smoothing(measures: Measures, sharpness: number, fineness: number): Keys<"multiscale" | "smoothGradient"> {
  const { wavelength } = measures;
  if (sharpness > 1) return { smoothGradient: lengths(measures, 0.15 * fineness, 0) };
  if (sharpness < 1) return { multiscale: { wavelength, detail: lengths(measures, 1.5 * fineness, 0.08 * fineness) } };
  const detail = lengths(measures, 0.45 * fineness, 0.04 * fineness);
  return { multiscale: { wavelength: tidy(0.37 * fineness * wavelength), trend: false, detail } };
}

/** Whole waveforms at several frequencies together. */
export function waveformStage(measures: Measures, fitting: Fitting): FrequencyDomainStage {
  const { ladder, low, together } = measures;
  const { top = 1.6 * low, weight, iterations, turn, sharpness = 0, count = 3 } = fitting;
  return {
    frequencies: spread(ladder, top, Math.min(count, together), turn),
    ...damped(measures, 0),
    ...BALANCED,
    ...smoothing(measures, sharpness, Math.min(1, (1.6 * low) / top)),
    ...layered(measures, weight),
    iterations,
  };
}

/**
 * Data with no low frequencies show a step in velocity as a fast layer over a slow one, and often cannot tell the two
 * apart. This fills the slow zones that a run has made.
 */
export const flood = ({ wavelength }: Measures): NonNullable<FrequencyDomainStage["reshape"]> => ({
  flood: { most: 0.12, width: tidy(2 * wavelength) },
});

/** The energy at each slope, in short windows and then in longer ones. */
export function beamStages(measures: Measures, weight: number): FrequencyDomainStage[] {
  return [6, 12].map((beamWidth) => ({
    ...waveformStage(measures, { weight, iterations: 8, turn: 1 }),
    misfit: "beam-amplitude",
    beamWidth,
    multiscale: { wavelength: measures.wavelength },
  }));
}

/** A short, smooth fit from the start with its top and bottom scaled. */
export function scaledStage(measures: Measures, scale: readonly [number, number]): FrequencyDomainStage {
  return {
    frequencies: spread(measures.ladder, 1.3 * measures.low, Math.min(2, measures.together), 1),
    ...damped(measures, 0),
    ...BALANCED,
    reshape: { scale },
    multiscale: { wavelength: measures.wavelength, trend: false },
    iterations: 8,
  };
}

export function traveltimeStage(measures: Measures): Stage {
  const { wavelength } = measures;
  return { objective: "traveltime", multiscale: { wavelength }, ...layered(measures, 0.02), iterations: 20 };
}

/** The damping of a cycle's first two stages, over the lowest frequency, and their greatest scattering angle. */
const EARLY = [
  { strength: 0.6, angle: 60 },
  { strength: 0.3, angle: 120 },
];

/** Four quick cycles that each go from the early arrivals and small angles to whole traces, over longer offsets than the last. */
export function offsetStages(measures: Measures): FrequencyDomainStage[] {
  const { ladder, low, wavelength, offsets, together } = measures;
  return [8, 12, 18, Number.POSITIVE_INFINITY].flatMap((wavelengths, cycle) => {
    const limit = offsets[0] + wavelengths * wavelength;
    const window = { ...BALANCED, iterations: 8, ...(limit < offsets[1] && { offsets: [0, tidy(limit)] as const }) };
    const early = EARLY.map(({ strength, angle }) => ({
      frequencies: [ladder.inverted[0]],
      ...damped(measures, strength),
      ...upTo(measures, angle),
      ...window,
      multiscale: { wavelength: tidy(wavelength / 2), trend: false, detail: lengths(measures, 2, 0.3) },
    }));
    const whole = {
      frequencies: [...new Set([nearest(ladder, 1.3 * low), ladder.inverted[0]].slice(0, together).reverse())],
      ...damped(measures, 0),
      ...window,
      smoothGradient: lengths(measures, 1.5, 0.12),
      ...(cycle < 3 && { smoothAfter: lengths(measures, 1.5, 0.45) }),
    };
    return [...early, whole];
  });
}

/**
 * Tomography: the unwrapped phase of the first arrival has no cycles to skip. For a start that is `farOff`, broad passes
 * carry the trend below the deepest ray. They would spoil a better start, because first arrivals favour fast layers.
 * A damped field's illumination is no guide to the Hessian, so it is left out.
 */
export function firstArrivalStages(measures: Measures, farOff: boolean): FrequencyDomainStage[] {
  const { low, recorded } = measures;
  const tomography: FrequencyDomainStage = {
    frequencies: [low],
    ...(recorded ? { damping: recorded[0].damping } : firstArrivalOnly(measures)),
    misfit: "unwrapped-phase",
    norm: "huber",
    ...tikhonov(measures, 0.3),
    illumination: false,
  };
  const broad = { ...tomography, smoothGradient: lengths(measures, 8, 2), iterations: 5 };
  const fine = { ...tomography, smoothGradient: lengths(measures, 1.5, 1 / 3), ...upTo(measures, 30), iterations: 12 };
  if (!farOff) return [5, 10, 17].map((wavelengths) => ({ ...fine, ...offsetWindow(measures, wavelengths) }));
  const near = [5, 10].flatMap((wavelengths) =>
    [broad, fine].map((stage) => ({ ...stage, ...offsetWindow(measures, wavelengths) })),
  );
  return [...near, { ...broad, ...offsetWindow(measures, 17) }, { ...broad, iterations: 10 }];
}

/** Offset windows that grow from 8 wavelengths by 26%, and then all offsets, for at least six cycles. */
function growingWindows(measures: Measures): Keys<"offsets">[] {
  const windows = [offsetWindow(measures, 8)];
  while (windows[windows.length - 1].offsets) windows.push(offsetWindow(measures, 8 * 1.26 ** windows.length));
  do windows.push({});
  while (windows.length < 6);
  return windows;
}

/**
 * Cycles that each open the angles and ease the damping, over longer offsets than the last. Between them the update is
 * smoothed: its long wavelengths are an advance, and its reflectors, placed with worse velocities, are in the way.
 */
export function angleStages(measures: Measures): FrequencyDomainStage[] {
  const { low, ladder, recorded } = measures;
  const early = (strength: number, angle: number): FrequencyDomainStage => ({
    ...(recorded
      ? plain(lowest(measures), 12)
      : { frequencies: [low], ...damped(measures, strength), balance: 1, iterations: 12 }),
    ...upTo(measures, angle),
    illumination: false,
  });
  const next = recorded?.findLast(({ frequency }) => frequency <= 1.5 * low) ?? {
    frequency: nearest(ladder, 1.37 * low),
    damping: 0,
  };
  return growingWindows(measures).flatMap((window, i, { length }) => {
    const last = { ...plain(next, 12), ...(i < length - 1 && { smoothAfter: lengths(measures, 1.3, 0.4) }) };
    return [early(0.6, 60), early(0.3, 120), plain(lowest(measures), 12), last].map((stage) => ({
      ...stage,
      ...window,
    }));
  });
}

/** What makes a stage compare the shapes of the early arrivals, whatever their strength. */
export function earlyArrivals(measures: Measures): Keys<"damping" | "matchAmplitude"> {
  return { ...damped(measures, 0.5), matchAmplitude: true };
}

/** A smooth fit to them, for data that the physics cannot explain whole. */
export function earlyArrivalStage(measures: Measures, fitting: Fitting): FrequencyDomainStage {
  return {
    ...waveformStage(measures, fitting),
    ...earlyArrivals(measures),
    multiscale: { wavelength: measures.wavelength, detail: lengths(measures, 4, 0.15) },
  };
}

/** A single frequency leaves much of the model undetermined, and a penalty keeps that part quiet. */
export function singleFrequencyPenalty(measures: Measures): Keys<"regularization"> {
  return measures.recorded && measures.high === measures.low ? tikhonov(measures, 0.02) : {};
}

/** The way up the band, with nothing to check it. */
export function refinementStages(measures: Measures): FrequencyDomainStage[] {
  const { ladder, high, recorded, signalToNoise = 0 } = measures;
  if (recorded)
    return [0, 1].flatMap(() => recorded.filter(({ frequency }) => frequency <= high).map((one) => plain(one, 20)));
  const weight = 0.0005 + 0.3 * Math.min(0.05, 10 ** (-signalToNoise / 10));
  const count = signalToNoise < NOISY ? 4 : 2;
  return [undefined, ...rungs(ladder)].flatMap((top) =>
    [1, 0, 1].map((sharpness, turn) =>
      waveformStage(measures, { top, weight, iterations: 15, turn, sharpness, count }),
    ),
  );
}

/** What a competent user would run: groups of frequencies from low to high, with less smoothing at each, in so many iterations. */
export function conventionalStages(measures: Measures, iterations: number): FrequencyDomainStage[] {
  const { ladder, low, together } = measures;
  const tops = [1.2 * low, 1.35 * low, 1.6 * low, ...rungs(ladder)].flatMap((top) => [top, top]);
  return tops.map((top, i) => {
    const smoothing = (1 - i / tops.length) ** 2;
    return {
      frequencies: spread(ladder, top, together, i),
      ...damped(measures, 0),
      ...BALANCED,
      smoothGradient: lengths(measures, 0.2 + 1.3 * smoothing, 0.02 + 0.1 * smoothing),
      iterations: Math.floor(((i + 1) * iterations) / tops.length) - Math.floor((i * iterations) / tops.length),
    };
  });
}
