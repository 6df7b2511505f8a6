import { LINK_ROWS, pitchOf, storedLink } from "../operator/links.ts";
import { area, type Box, forEachNode, grown, indexIn, moved, overlap } from "./box.ts";
import { cheapestSplits } from "./split.ts";
import { COLUMN, columnsBefore, PANEL, RECORD_HEADER, roundUp, TILE } from "./tiles.ts";

/**
 * What all fronts of one size and surroundings share. A front's rows are its pivots, a gap up to the next tile, and
 * the ring of nodes around its box in the order of their elimination. Positions count from the box's first node.
 */
export interface Shape {
  /** The box's columns, and the fronts in its subtree. */
  readonly width: number;
  readonly fronts: number;
  /** With the gap, and padded to whole tiles. */
  readonly rows: number;
  readonly factorColumns: number;
  /** The shape's place in the table: pivots, ring nodes, entries; each row's node; each entry's source and target. */
  readonly at: number;
  /** `handover` is the place of: the number of runs; each ring node's row here; each run's row there, here, length. */
  readonly children: readonly { shape: Shape; x: number; z: number; handover: number }[];
}

export const SHAPE_HEADER = 3;

/** The runs of a child's ring that are consecutive in the parent too, and cross no tile's edge in either. */
function runsOf(targets: readonly number[]): number[] {
  const runs: number[] = [];
  targets.forEach((target, row) => {
    if (row % TILE && target % TILE && target === targets[row - 1] + 1) runs[runs.length - 1]++;
    else runs.push(row, target, 1);
  });
  return runs;
}

/** The numbering of a front's rows, whose nodes are those of `parts` in turn. */
class Rows {
  private readonly starts: number[] = [];
  readonly count: number = 0;

  constructor(readonly parts: readonly Box[]) {
    for (const [index, part] of parts.entries()) {
      this.starts.push(this.count);
      this.count += index === 0 ? roundUp(area(part), TILE) : area(part);
    }
  }

  /** The row of a node, or −1. */
  of(x: number, z: number): number {
    for (let part = 0; part < this.parts.length; part++) {
      const index = indexIn(this.parts[part], x, z);
      if (index >= 0) return this.starts[part] + index;
    }
    return -1;
  }
}

/** Appends each entry of the pivots' columns: its place among the links from the front's `link`, and in the front. */
function appendEntries(table: number[], rows: Rows, pitch: number): void {
  forEachNode(rows.parts[0], (x, z) => {
    const column = rows.of(x, z);
    for (let dx = -1; dx <= 1; dx++)
      for (let dz = -1; dz <= 1; dz++) {
        const row = rows.of(x + dx, z + dz);
        if (row < column) continue;
        const stored = storedLink(x, z, dx, dz);
        const source = (stored.x * LINK_ROWS + 2 * stored.link) * pitch + stored.z;
        table.push(source, (columnsBefore(Math.floor(row / TILE)) + column) * COLUMN + (row % TILE));
      }
  });
}

/** The shape of the root of a grid's nested dissection, and the table that describes every shape to the kernels. */
export function describeShapes(nx: number, nz: number): { root: Shape; table: Int32Array } {
  const split = cheapestSplits(nx, nz);
  const known = new Map<string, Shape>();
  const table: number[] = [];

  const shapeOf = (box: Box, ring: readonly Box[]): Shape => {
    const limits = ({ x0, x1, z0, z1 }: Box): string => `${x0},${x1},${z0},${z1}`;
    const key = [box, ...ring].map((part) => limits(moved(part, -box.x0, -box.z0))).join(" ");
    const shape = known.get(key) ?? describe(box, ring);
    known.set(key, shape);
    return shape;
  };

  const describe = (box: Box, ring: readonly Box[]): Shape => {
    const { pivots, halves } = split(box);
    const count = area(pivots);
    const parts = [pivots, ...ring];
    const own = (part: Box): Box => moved(part, -box.x0, -box.z0);
    const rows = new Rows(parts.map(own));

    const at = table.push(count, rows.count - roundUp(count, TILE), 0) - SHAPE_HEADER;
    for (let row = 0; row < rows.count; row++) table.push(0);
    for (const part of rows.parts)
      forEachNode(part, (x, z) => {
        table[at + SHAPE_HEADER + rows.of(x, z)] = x * nz + z;
      });
    appendEntries(table, rows, pitchOf(nz));
    table[at + 2] = (table.length - at - SHAPE_HEADER - rows.count) / 2;

    const children = halves.map((half) => {
      const around = parts.map((part) => overlap(part, grown(half))).filter(area);
      const targets: number[] = [];
      for (const part of around) forEachNode(own(part), (x, z) => targets.push(rows.of(x, z)));
      const runs = runsOf(targets);
      const handover = table.length;
      table.push(runs.length / 3, ...targets, ...runs);
      return { shape: shapeOf(half, around), x: half.x0 - box.x0, z: half.z0 - box.z0, handover };
    });

    const padded = roundUp(rows.count, TILE);
    let factorColumns = 0;
    for (let first = 0; first < count; first += PANEL)
      factorColumns += RECORD_HEADER + (Math.min(PANEL, count - first) * (padded - first)) / TILE;
    const fronts = children.reduce((sum, child) => sum + child.shape.fronts, 1);
    return { width: box.x1 - box.x0, rows: padded, fronts, factorColumns, at, children };
  };

  return { root: shapeOf({ x0: 0, x1: nx, z0: 0, z1: nz }, []), table: new Int32Array(table) };
}
