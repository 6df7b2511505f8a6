import type { ComplexFrequency } from "@ewald/acquisition";
import type { FrequencyDomainStage } from "../frequency-domain/stage.ts";
import { velocityExtension } from "../stages/filters.ts";
import { type DataBand, tidy } from "./data-band.ts";

/** All that the planner's stages are made from. */
export interface Measures extends DataBand {
  /** The shortest wavelength at the lowest frequency, in metres. */
  readonly wavelength: number;
  /** The least and greatest offsets of the survey. */
  readonly offsets: readonly [number, number];
  readonly waterDepth: number;
  readonly angleFilters: boolean;
}

/** Under this signal-to-noise ratio in dB, neighbouring frequencies are fitted together so that their noise averages out. */
export const NOISY = 20;

/** A first arrival through the sea floor overtakes the wave in the water at several times the water's depth. */
const CROSSOVER = 6;

/** The offset window that reaches this many wavelengths into the useful offsets, or none if that is all of them. */
function reach(
  { wavelength, offsets, waterDepth }: Measures,
  wavelengths: number,
): Pick<FrequencyDomainStage, "offsets"> {
  const limit = tidy(Math.max(offsets[0], CROSSOVER * waterDepth) + wavelengths * wavelength);
  return limit < offsets[1] ? { offsets: [0, limit] } : {};
}

function lengths({ wavelength }: Measures, x: number, z: number): { x: number; z: number } {
  return { x: tidy(x * wavelength), z: tidy(z * wavelength) };
}

function upTo({ angleFilters }: Measures, angle: number): Pick<FrequencyDomainStage, "filter"> {
  return angleFilters ? { filter: velocityExtension({ scatteringAngle: [0, angle] }) } : {};
}

/** Damping and the mute that it needs, in units of the lowest frequency and of its period. */
export function damped({ low }: DataBand, strength: number, lead: number): { damping: number; mute: number } {
  return { damping: tidy(strength * low), mute: tidy(lead / low) };
}

/** Strong enough to leave only the first arrival. */
export const firstArrivalOnly = (band: DataBand): { damping: number; mute: number } => damped(band, 2, 0.25);

function plain({ frequency, damping }: ComplexFrequency, iterations: number): FrequencyDomainStage {
  return { frequencies: [frequency], ...(damping > 0 && { damping }), offsetPower: 0.5, iterations };
}

const lowest = ({ low, recorded }: Measures): ComplexFrequency => recorded?.[0] ?? { frequency: low, damping: 0 };

/**
 * Tomography: the unwrapped phase of the first arrival has no cycles to skip. It stops at moderate offsets, where
 * picks and so the mute are still reliable. A damped field's illumination is no guide to the Hessian, so it is left out.
 */
export function firstArrivalStages(measures: Measures): FrequencyDomainStage[] {
  const { low, wavelength, recorded } = measures;
  return [5, 10, 17].flatMap((wavelengths, i) => {
    const tomography: FrequencyDomainStage = {
      frequencies: [low],
      ...(recorded ? { damping: recorded[0].damping } : firstArrivalOnly(measures)),
      misfit: "unwrapped-phase",
      norm: "huber",
      ...reach(measures, wavelengths),
      regularization: { kind: "tikhonov", weight: tidy(0.3 * (wavelength / 300) ** 2) },
      illumination: false,
    };
    // The broad pass carries the trend down below the deepest ray, where the start would otherwise stay as it was.
    return [
      { ...tomography, smoothGradient: lengths(measures, 8, 2), iterations: 5 },
      { ...tomography, smoothGradient: lengths(measures, 1.5, 1 / 3), ...upTo(measures, 30), iterations: 10 + 5 * i },
    ];
  });
}

/**
 * Cycles that each open the angles and ease the damping, over longer offsets than the last. Between them the update
 * is smoothed: its long wavelengths are an advance, and its reflectors, placed with worse velocities, are in the way.
 */
export function continuationStages(measures: Measures): FrequencyDomainStage[] {
  const { low, high, recorded } = measures;
  const windows = [];
  for (let wavelengths = 8; windows.length === 0 || windows[windows.length - 1].offsets; wavelengths *= 1.26)
    windows.push(reach(measures, wavelengths));
  do windows.push({});
  while (windows.length < 6);

  const early = (strength: number, angle: number): FrequencyDomainStage => ({
    ...(recorded
      ? plain(lowest(measures), 12)
      : { frequencies: [low], ...damped(measures, strength, 2), balance: 1, iterations: 12 }),
    ...upTo(measures, angle),
    illumination: false,
  });
  const next = recorded ? recorded.findLast(({ frequency }) => frequency <= 1.5 * low) : undefined;
  const smoothAfter = lengths(measures, 1.3, 0.4);
  return windows.flatMap((window, i) =>
    [
      early(0.6, 60),
      early(0.3, 120),
      plain(lowest(measures), 12),
      {
        ...plain(next ?? { frequency: tidy(Math.min(1.4 * low, high)), damping: 0 }, 12),
        ...(i < windows.length - 1 && { smoothAfter }),
      },
    ].map((stage) => ({ ...stage, ...window })),
  );
}

/** The lowest frequency at all angles, over offsets that double. */
export function openingStages(measures: Measures): FrequencyDomainStage[] {
  return [10, 20, 40].map((wavelengths) => ({ ...plain(lowest(measures), 12), ...reach(measures, wavelengths) }));
}

/** The lowest frequency alone, as conventional inversion begins. */
export function conventionalStage(measures: Measures, iterations: number): FrequencyDomainStage {
  return plain(lowest(measures), iterations);
}

/** Three climbs through the band at all angles, each higher than the last and through frequencies of its own. */
export function refinementStages(measures: Measures): FrequencyDomainStage[] {
  const { low, high, recorded, signalToNoise = Number.POSITIVE_INFINITY } = measures;
  if (recorded)
    return [0, 1].flatMap(() => recorded.filter(({ frequency }) => frequency <= high).map((one) => plain(one, 20)));
  const group = signalToNoise < NOISY ? [1 / 1.12, 1] : [1];
  return [0.6, 0.8, 1].flatMap((height, climb) => {
    const top = low * (high / low) ** height;
    const steps = Math.max(1, Math.ceil(Math.log(top / low) / Math.log(1.25)));
    return Array.from({ length: steps + 1 }, (_, i) => {
      const frequency = low * (top / low) ** (i / steps);
      const frequencies = [...new Set(group.map((factor) => tidy(Math.max(low, factor * frequency))))];
      return { frequencies, offsetPower: 0.5, iterations: group.length > 1 ? 10 : 15 + 5 * Number(climb === 2) };
    });
  });
}
