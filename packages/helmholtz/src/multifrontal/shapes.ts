import { LINK_ROWS, pitchOf, storedLink } from "../operator/links.ts";
import { area, type Box, forEachNode, grown, indexIn, moved, overlap } from "./box.ts";
import { COLUMN, columnsBefore, PANEL, roundUp, TILE } from "./tiles.ts";

/** A box of this many nodes or fewer is eliminated whole. */
const LEAF = 12;

/**
 * What all fronts of one size and surroundings share. A front's rows are its pivots, a gap up to the next tile, and
 * the ring of nodes around its box in the order of their elimination. Positions count from the box's first node.
 */
export interface Shape {
  readonly box: Box;
  readonly pivots: Box;
  /** With the gap, and padded to whole tiles. */
  readonly rows: number;
  readonly factorColumns: number;
  /** The shape's place in the table: pivots, ring nodes, entries; each row's node; each entry's source and target. */
  readonly at: number;
  /** `handover` is the place of: the number of runs; each ring node's row here; each run's row there, here, length. */
  readonly children: readonly { shape: Shape; x: number; z: number; handover: number }[];
}

export const SHAPE_HEADER = 3;

/** Halves a box across its longer side. */
function split(box: Box): { pivots: Box; halves: Box[] } {
  const [x, z] = [box.x1 >> 1, box.z1 >> 1];
  if (area(box) <= LEAF) return { pivots: box, halves: [] };
  const halves =
    box.x1 >= box.z1
      ? [{ x1: x }, { x0: x + 1 }, { x0: x, x1: x + 1 }]
      : [{ z1: z }, { z0: z + 1 }, { z0: z, z1: z + 1 }];
  const [before, after, pivots] = halves.map((limits) => ({ ...box, ...limits }));
  return { pivots, halves: [before, after] };
}

/** The runs of a child's ring that are consecutive in the parent too, and cross no tile's edge in either. */
function runsOf(targets: readonly number[]): number[] {
  const runs: number[] = [];
  targets.forEach((target, row) => {
    if (row % TILE && target % TILE && target === targets[row - 1] + 1) runs[runs.length - 1]++;
    else runs.push(row, target, 1);
  });
  return runs;
}

/** The shape of the root of a grid's nested dissection, and the table that describes every shape to the kernels. */
export function describeShapes(nx: number, nz: number): { root: Shape; table: Int32Array } {
  const pitch = pitchOf(nz);
  const known = new Map<string, Shape>();
  const table: number[] = [];
  const append = (values: readonly number[]): number => {
    for (const value of values) table.push(value);
    return table.length - values.length;
  };

  const shapeOf = (box: Box, ring: readonly Box[]): Shape => {
    const key = [box, ...ring].map(({ x0, x1, z0, z1 }) => `${x0},${x1},${z0},${z1}`).join(" ");
    const shape = known.get(key) ?? describe(box, ring);
    known.set(key, shape);
    return shape;
  };

  const describe = (box: Box, ring: readonly Box[]): Shape => {
    const { pivots, halves } = split(box);
    const count = area(pivots);
    const parts = [pivots, ...ring];
    const nodes: number[] = [];
    const starts = parts.map((part, index) => {
      const start = nodes.length;
      forEachNode(part, (x, z) => nodes.push(x * nz + z));
      while (index === 0 && nodes.length % TILE) nodes.push(0);
      return start;
    });
    const rowOf = (x: number, z: number): number => {
      for (let part = 0; part < parts.length; part++) {
        const index = indexIn(parts[part], x, z);
        if (index >= 0) return starts[part] + index;
      }
      return -1;
    };

    const entries: number[] = [];
    forEachNode(pivots, (x, z) => {
      const column = rowOf(x, z);
      forEachNode({ x0: -1, x1: 2, z0: -1, z1: 2 }, (dx, dz) => {
        const row = rowOf(x + dx, z + dz);
        if (row < column) return;
        const stored = storedLink(x, z, dx, dz);
        const source = (stored.x * LINK_ROWS + 2 * stored.link) * pitch + stored.z;
        entries.push(source, (columnsBefore(Math.floor(row / TILE)) + column) * COLUMN + (row % TILE));
      });
    });
    const at = append([count, nodes.length - roundUp(count, TILE), entries.length / 2]);
    append(nodes);
    append(entries);

    const children = halves.map((half) => {
      const around = parts.map((part) => overlap(part, grown(half))).filter(area);
      const targets: number[] = [];
      for (const part of around) forEachNode(part, (x, z) => targets.push(rowOf(x, z)));
      const runs = runsOf(targets);
      const handover = append([runs.length / 3]);
      append(targets);
      append(runs);
      const own = (part: Box): Box => moved(part, -half.x0, -half.z0);
      return { shape: shapeOf(own(half), around.map(own)), x: half.x0, z: half.z0, handover };
    });

    const rows = roundUp(nodes.length, TILE);
    let factorColumns = 0;
    for (let first = 0; first < count; first += PANEL)
      factorColumns += (Math.min(PANEL, count - first) * (rows - first)) / TILE;
    return { box, pivots, rows, factorColumns, at, children };
  };

  return { root: shapeOf({ x0: 0, x1: nx, z0: 0, z1: nz }, []), table: Int32Array.from(table) };
}
