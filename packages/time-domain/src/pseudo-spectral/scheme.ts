import type { Scheme } from "../scheme.ts";
import { fitLine } from "./line-plan.ts";
import { createPropagator, scratchSize } from "./propagator.ts";

/** The derivative has endless weights, whose magnitudes sum to π/2; the last one here stands for the rest. */
function staggeredWeights(count: number): number[] {
  const weights = Array.from({ length: count - 1 }, (_, r) => 4 / (Math.PI * (2 * r + 1) ** 2));
  return [...weights, weights.reduce((rest, weight) => rest - weight, Math.PI / 2)];
}

/** Kazei's scheme: Fourier derivatives, fourth-order steps and a sponge. */
export const pseudoSpectral: Scheme = {
  name: "the pseudo-spectral scheme",
  pointsPerWavelength: 2.25,
  staggered: staggeredWeights(8),
  curvature: Math.PI ** 2,
  stability: 12,
  timeError: { order: 4, divisor: 720 },
  global: true,
  pointReach: 8,
  // Surveys lie just under the top, and a narrow sponge drains the waves that run along it.
  absorbingCells: { x: 32, z: 64 },
  damping: (depth, width) => (10.5 / width) * (depth / width) ** 2,
  fit: fitLine,
  memories: 0,
  scratch: scratchSize,
  propagator: createPropagator,
};
