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

function halve(box: Box, low: "x0" | "z0", high: "x1" | "z1"): Split {
  const middle = (box[low] + box[high]) >> 1;
  const part = (from: number, to: number): Box => ({ ...box, [low]: from, [high]: to });
  return { pivots: part(middle, middle + 1), halves: [part(box[low], middle), part(middle + 1, box[high])] };
}

function choices(box: Box): Split[] {
  const [width, height] = [box.x1 - box.x0, box.z1 - box.z0];
  const found: Split[] = area(box) <= LARGEST_LEAF ? [{ pivots: box, halves: [] }] : [];
  if (width > 2 && 2 * width >= height) found.push(halve(box, "x0", "x1"));
  if (height > 2 && 2 * height >= width) found.push(halve(box, "z0", "z1"));
  return found;
}

/** A function that halves a box of the grid along whichever axis makes its subtree cheapest, or leaves it whole. */
export function cheapestSplits(nx: number, nz: number): (box: Box) => Split {
  const grid = { x0: 0, x1: nx, z0: 0, z1: nz };
  const known = new Map<number, { cost: number; choice: number }>();
  const best = (box: Box): { cost: number; choice: number } => {
    const around = overlap(grown(box), grid);
    const [width, height] = [box.x1 - box.x0, box.z1 - box.z0];
    const edges = +(box.x0 === 0) + 2 * +(box.x1 === nx) + 4 * +(box.z0 === 0) + 8 * +(box.z1 === nz);
    const key = 16 * (width * (nz + 1) + height) + edges;
    let result = known.get(key);
    if (!result) {
      const costs = choices(box).map(({ pivots, halves }) =>
        halves.reduce((cost, half) => cost + best(half).cost, frontCost(area(pivots), area(around) - area(box))),
      );
      const cost = Math.min(...costs);
      result = { cost, choice: costs.indexOf(cost) };
      known.set(key, result);
    }
    return result;
  };
  return (box) => choices(box)[best(box).choice];
}
