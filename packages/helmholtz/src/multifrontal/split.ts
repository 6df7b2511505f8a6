import { area, type Box, grown, overlap } from "./box.ts";
import { roundUp, TILE } from "./tiles.ts";

/** The nodes that a front eliminates, and the boxes that they separate. */
export interface Split {
  readonly pivots: Box;
  readonly halves: readonly Box[];
}

/** No box larger than this is worth eliminating whole. */
const LARGEST_LEAF = 16;

/** In vector operations: the passes over the factors that one factorisation serves, and the cost of starting a front. */
const [PASSES, OVERHEAD] = [6, 2000];

function frontCost(pivots: number, ring: number): number {
  const rows = roundUp(ring, TILE) + roundUp(pivots, TILE) / 2;
  return OVERHEAD + (4 * pivots * rows * (pivots + ring / 2)) / TILE + (ring * ring) / 4 + 4 * PASSES * pivots * ring;
}

function halveWidth({ x0, x1, z0, z1 }: Box): Split {
  const part = (from: number, to: number): Box => ({ x0: from, x1: to, z0, z1 });
  const middle = (x0 + x1) >> 1;
  return { pivots: part(middle, middle + 1), halves: [part(x0, middle), part(middle + 1, x1)] };
}

const turned = ({ x0, x1, z0, z1 }: Box): Box => ({ x0: z0, x1: z1, z0: x0, z1: x1 });

function halveHeight(box: Box): Split {
  const { pivots, halves } = halveWidth(turned(box));
  return { pivots: turned(pivots), halves: [turned(halves[0]), turned(halves[1])] };
}

function choices(box: Box): Split[] {
  const [width, height] = [box.x1 - box.x0, box.z1 - box.z0];
  const found: Split[] = area(box) <= LARGEST_LEAF ? [{ pivots: box, halves: [] }] : [];
  if (width > 2 && 2 * width >= height) found.push(halveWidth(box));
  if (height > 2 && 2 * height >= width) found.push(halveHeight(box));
  return found;
}

interface Choice {
  readonly cost: number;
  readonly index: number;
}

/** Boxes of one size that touch the same edges of the grid cost the same, so each kind is `known` after its first. */
function cheapest(box: Box, grid: Box, known: Map<number, Choice>): Choice {
  const edges = +(box.x0 === 0) + 2 * +(box.x1 === grid.x1) + 4 * +(box.z0 === 0) + 8 * +(box.z1 === grid.z1);
  const key = 16 * ((box.x1 - box.x0) * (grid.z1 + 1) + box.z1 - box.z0) + edges;
  let best = known.get(key);
  if (best) return best;
  const ring = area(overlap(grown(box), grid)) - area(box);
  for (const [index, { pivots, halves }] of choices(box).entries()) {
    let cost = frontCost(area(pivots), ring);
    for (const half of halves) cost += cheapest(half, grid, known).cost;
    if (!best || cost < best.cost) best = { cost, index };
  }
  known.set(key, best as Choice);
  return best as Choice;
}

/** A function that halves a box of the grid along whichever axis makes its subtree cheapest, or leaves it whole. */
export function cheapestSplits(nx: number, nz: number): (box: Box) => Split {
  const [grid, known] = [{ x0: 0, x1: nx, z0: 0, z1: nz }, new Map<number, Choice>()];
  return (box) => choices(box)[cheapest(box, grid, known).index];
}
