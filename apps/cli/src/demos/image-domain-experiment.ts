import { bandLimit, fixedSpread, ricker } from "@ewald/acquisition";
import { createGrid, type EarthModel } from "@ewald/grid";
import type { ImageDomainStage } from "@ewald/image-domain";
import type { FrequencyDomainStage } from "@ewald/inversion";
import { modelOf } from "./experiment.ts";

export const [WATER, OFFSET] = [250, 1400];

const grid = createGrid({ nx: 321, nz: 141, dx: 10 });

const underWater = (velocity: (x: number, z: number) => number): EarthModel =>
  modelOf(grid, (x, z) => (z < WATER ? 1500 : velocity(x, z)));

/** Soft sediments that compact with depth, a fast lens, and six gently folded reflectors. No wave turns within the spread. */
export const truth = underWater((x, z) => {
  const trend = 2500 - 1000 * Math.exp((WATER - z) / 700);
  const lens = 130 * Math.exp(-(((x - 1900) / 500) ** 2) - ((z - 700) / 200) ** 2);
  const tops = [430, 590, 770, 920, 1100, 1260].map((top, i) => top + (15 + 6 * i) * Math.sin(x / 520 + 0.3 * i));
  const layer = tops.filter((top) => z > top).length;
  return (trend + lens) * (layer ? 1 - 0.03 * (-1) ** layer : 1);
});

export const start = underWater((_, z) => 1500 + 0.55 * (z - WATER));

export const survey = fixedSpread({
  sources: { first: 50, spacing: 100, count: 32, depth: 30 },
  receivers: { first: 0, spacing: 40, count: 81, depth: 30 },
}).map(({ source, receivers }) => ({
  source,
  receivers: receivers.filter(({ x }) => Math.abs(x - source.x) <= OFFSET),
}));

export const time = { samples: 300, dt: 0.008, start: 0 };

export const wavelet = bandLimit(ricker({ peakFrequency: 10, dt: 0.004, delay: 0.5, samples: 250 }), [5, 7.5, 16, 22], {
  extend: false,
});

export const imaging = { band: [5, 15], frequencyStep: 0.6, offsets: [100, OFFSET] } as const;

const residual = { objective: "image-domain", ...imaging, reflectorsBelow: 300, depthPower: 1 } as const;

export const focusing = { ...residual, penalty: "focus", normalize: true } as const;

const smoothGradient = { x: 1000, z: 250 };

/**
 * Focusing finds the long wavelengths, and the paper's own misfit adds the reflectors. The first stage ends once it gains
 * little: after that it sharpens the gathers of the deepest reflectors by distorting the velocity.
 */
export const imageDomainPlan: ImageDomainStage[] = [
  { ...focusing, iterations: 6, tolerance: 0.01, smoothGradient },
  { ...residual, iterations: 14 },
];

const lowest = (length: number) => ({
  frequencies: Array.from({ length }, (_, i) => (59 + 6 * i) / 10),
  offsets: imaging.offsets,
  pointsPerWavelength: 4.5,
});

/** The same band, traces, smoothing and number of iterations, with the band widened from its low end. */
export const conventionalPlan: FrequencyDomainStage[] = [
  { ...lowest(4), iterations: 6, smoothGradient },
  { ...lowest(9), iterations: 6, smoothGradient },
  { ...lowest(16), iterations: 8 },
];
