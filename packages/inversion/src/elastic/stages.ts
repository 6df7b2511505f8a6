import type { FrequencyDomainStage } from "@ewald/problem";
import { tidy } from "../planning/data-band.ts";
import type { Measures } from "../planning/measure.ts";
import type { Physics } from "../planning/physics.ts";
import { type Fitting, lengths, waveformStage } from "../planning/recipe.ts";
import { someShots } from "./some-shots.ts";

/** The shots of a stage that simulates them once, and of one that does so at every iteration. */
const SHOTS = { once: 16, always: 8 };

/** Over the lowest frequency. Waves that have travelled as shear come late, and skip cycles while its velocity is unknown. */
export const DAMPING = { first: 0.6, early: 0.3, light: 0.12 };

/** What the elastic stages are made from. */
export interface Makings {
  readonly measures: Measures;
  readonly physics: Physics;
  /** How many the survey has. */
  readonly shots: number;
}

export const damped = ({ low }: Measures, strength: number): { damping: number } => ({ damping: tidy(strength * low) });

/** Acoustic iterations on the velocity, from one elastic simulation of the stage's first model. */
export function anchoredStage(
  { measures, physics, shots }: Makings,
  fitting: Fitting,
  strength: number,
): FrequencyDomainStage {
  return {
    ...waveformStage(measures, { count: 4, ...fitting }),
    ...damped(measures, strength),
    elastic: { ...physics.elastic, once: true, shots: someShots(shots, physics, SHOTS.once, fitting.turn) },
  };
}

/** Smooth fits of the early arrivals, over longer and longer offsets. */
export function outwardStages(makings: Makings, weight: number): FrequencyDomainStage[] {
  const { measures } = makings;
  const { low, wavelength, offsets } = measures;
  const multiscale = { wavelength: tidy(wavelength / 2), trend: false, detail: lengths(measures, 2, 0.2) };
  return [8, 12, 17].map((wavelengths, turn) => {
    const limit = tidy(offsets[0] + wavelengths * wavelength);
    const fitting = { top: 1.3 * low, weight, iterations: 8, turn, count: 2 };
    return {
      ...anchoredStage(makings, fitting, turn === 0 ? DAMPING.first : DAMPING.early),
      ...(limit < offsets[1] && { offsets: [0, limit] as const }),
      multiscale,
    };
  });
}

/** Elastic iterations on both velocities, with a few shots and all the frequencies that they give. */
export function jointStage(
  { measures, physics, shots }: Makings,
  fitting: Fitting & { top: number },
): FrequencyDomainStage {
  const { shearRatio, ...elastic } = physics.elastic ?? {};
  return {
    ...waveformStage(measures, fitting),
    ...damped(measures, DAMPING.light),
    frequencies: measures.ladder.inverted.filter((frequency, i) => i === 0 || frequency <= 1.01 * fitting.top),
    parameters: ["velocity", "shear"],
    shearScale: 3,
    ...(!fitting.sharpness && {
      multiscale: { wavelength: measures.wavelength, trend: false, detail: lengths(measures, 2, 0.1) },
    }),
    ...(shearRatio && { reshape: { shearRatio } }),
    elastic: { ...elastic, shots: someShots(shots, physics, SHOTS.always, fitting.turn) },
  };
}
