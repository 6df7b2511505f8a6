import type { Grid } from "@ewald/grid";
import { CHUNK } from "./add-samples.ts";
import { BINS, MOST_ANGLES, QUADRANT } from "./kernel-parts.ts";
import { CENTRE } from "./lattice.ts";

export const MOST_BANDS = 64;

/** The widest vector. */
const LANES = 16;

type Part =
  | "directions"
  | "wholes"
  | "weights"
  | "used"
  | "centres"
  | "phasesX"
  | "phasesZ"
  | "places"
  | "taper"
  | "phases"
  | "folded"
  | "parts"
  | "sourceStacks"
  | "adjointStacks"
  | "pairs"
  | "waves"
  | "byBin"
  | "spill";

/** Sized for the most angles and bands, so that a caller can allocate before it knows the model. */
function lengths({ nx, nz }: Grid, width: number, blocks: number): [Part, number][] {
  const stacks = blocks * MOST_ANGLES * 2 * width;
  const parts: Record<Part, number> = {
    directions: 2 * MOST_ANGLES,
    wholes: MOST_BANDS,
    weights: MOST_BANDS * BINS,
    used: BINS,
    centres: nx * CENTRE.length,
    phasesX: 2 * QUADRANT,
    phasesZ: (nz + 1) * 2 * QUADRANT,
    places: 4 * CHUNK,
    taper: 4 * CHUNK,
    phases: CHUNK * 4 * QUADRANT,
    folded: CHUNK * 8 * LANES,
    parts: 2 * stacks,
    sourceStacks: stacks,
    adjointStacks: stacks,
    pairs: blocks * BINS * MOST_ANGLES * 2,
    waves: MOST_ANGLES * 2 * LANES,
    byBin: BINS * 2 * LANES,
    spill: 4 * LANES,
  };
  return Object.entries(parts).map(([part, length]) => [part as Part, LANES * Math.ceil(length / LANES)]);
}

/** The number of floats of scratch that one thread needs to correlate `count` blocks of this grid and width at once. */
export function slantStackScratch(grid: Grid, width: number, count = 1): number {
  return lengths(grid, width, count).reduce((sum, [, length]) => sum + length, 0);
}

export function splitScratch(
  scratch: Float32Array,
  grid: Grid,
  width: number,
  count: number,
): Record<Part, Float32Array> {
  let end = 0;
  const entries = lengths(grid, width, count).map(([part, length]) => {
    end += length;
    return [part, scratch.subarray(end - length, end)];
  });
  return Object.fromEntries(entries);
}
