import { LINK_ROWS, pitchOf, storedLink } from "../operator/links.ts";
import { area, type Box, grown, indexIn, moved, overlap } from "./box.ts";
import { cheapestSplits, type Split } from "./split.ts";
import { COLUMN, columnsBefore, PANEL, recordColumns, roundUp, TILE } from "./tiles.ts";

/**
 * What all fronts of one size and surroundings share. A front's rows are its pivots, a gap up to the next tile, and
 * the ring of nodes around its box in the order of their elimination. Positions count from the box's first node.
 */
export interface Shape {
  /** The box's columns, and the fronts in its subtree. */
  readonly width: number;
  readonly fronts: number;
  /** The columns from which and up to which its own pivots lie. */
  readonly pivotColumns: readonly [number, number];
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
  for (let row = 0; row < targets.length; row++)
    if (row % TILE && targets[row] % TILE && targets[row] === targets[row - 1] + 1) runs[runs.length - 1]++;
    else runs.push(row, targets[row], 1);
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

/** Appends each row's node. */
function appendNodes(table: number[], rows: Rows, nz: number): void {
  const first = table.length;
  for (const [index, { x0, x1, z0, z1 }] of rows.parts.entries()) {
    for (let x = x0; x < x1; x++) for (let z = z0; z < z1; z++) table.push(x * nz + z);
    while (index === 0 && (table.length - first) % TILE) table.push(0);
  }
}

/** Appends each entry of the pivots' columns: its place among the links from the front's `link`, and in the front. */
function appendEntries(table: number[], rows: Rows, pitch: number): void {
  const { x0, x1, z0, z1 } = rows.parts[0];
  for (let x = x0, column = 0; x < x1; x++)
    for (let z = z0; z < z1; z++, column++)
      for (let dx = -1; dx <= 1; dx++)
        for (let dz = -1; dz <= 1; dz++) {
          const row = rows.of(x + dx, z + dz);
          if (row < column) continue;
          const stored = storedLink(x, z, dx, dz);
          const source = (stored.x * LINK_ROWS + 2 * stored.link) * pitch + stored.z;
          table.push(source, (columnsBefore(Math.floor(row / TILE)) + column) * COLUMN + (row % TILE));
        }
}

/** Appends what a child whose ring is made of `parts` hands over. */
function appendHandover(table: number[], rows: Rows, parts: readonly Box[]): void {
  const targets: number[] = [];
  for (const { x0, x1, z0, z1 } of parts)
    for (let x = x0; x < x1; x++) for (let z = z0; z < z1; z++) targets.push(rows.of(x, z));
  const runs = runsOf(targets);
  table.push(runs.length / 3);
  for (const list of [targets, runs]) for (const value of list) table.push(value);
}

/** Positions that count from the first node of `box`. */
function within(box: Box, parts: readonly Box[]): Box[] {
  const result: Box[] = [];
  // Negating a zero would give −0, and V8 would then hold every box in floating point.
  for (const part of parts) result.push(moved(part, 0 - box.x0, 0 - box.z0));
  return result;
}

/** The shapes met so far, and their table. */
class Catalogue {
  readonly table: number[] = [];
  private readonly known = new Map<string, Shape>();

  constructor(
    private readonly nz: number,
    private readonly split: (box: Box) => Split,
  ) {}

  shapeOf(box: Box, ring: readonly Box[]): Shape {
    let key = `${box.x1 - box.x0},${box.z1 - box.z0}`;
    for (const { x0, x1, z0, z1 } of within(box, ring)) key += ` ${x0},${x1},${z0},${z1}`;
    const shape = this.known.get(key) ?? this.describe(box, ring);
    this.known.set(key, shape);
    return shape;
  }

  private describe(box: Box, ring: readonly Box[]): Shape {
    const { table, nz } = this;
    const { pivots, halves } = this.split(box);
    const count = area(pivots);
    const parts = [pivots, ...ring];
    const rows = new Rows(within(box, parts));

    const at = table.push(count, rows.count - roundUp(count, TILE), 0) - SHAPE_HEADER;
    appendNodes(table, rows, nz);
    appendEntries(table, rows, pitchOf(nz));
    table[at + 2] = (table.length - at - SHAPE_HEADER - rows.count) / 2;

    const children: Shape["children"][number][] = [];
    let fronts = 1;
    for (const half of halves) {
      const around: Box[] = [];
      for (const part of parts) {
        const touching = overlap(part, grown(half));
        if (area(touching) > 0) around.push(touching);
      }
      const handover = table.length;
      appendHandover(table, rows, within(box, around));
      const shape = this.shapeOf(half, around);
      children.push({ shape, x: half.x0 - box.x0, z: half.z0 - box.z0, handover });
      fronts += shape.fronts;
    }

    const padded = roundUp(rows.count, TILE);
    let factorColumns = 0;
    for (let first = 0; first < count; first += PANEL) {
      const size = Math.min(PANEL, count - first);
      factorColumns += recordColumns(size) + (size * (padded - first - roundUp(size, TILE))) / TILE;
    }
    const pivotColumns = [pivots.x0 - box.x0, pivots.x1 - box.x0] as const;
    return { width: box.x1 - box.x0, pivotColumns, rows: padded, fronts, factorColumns, at, children };
  }
}

/** The shape of the root of a grid's nested dissection, and the table that describes every shape to the kernels. */
export function describeShapes(nx: number, nz: number): { root: Shape; table: Int32Array } {
  const catalogue = new Catalogue(nz, cheapestSplits(nx, nz));
  return { root: catalogue.shapeOf({ x0: 0, x1: nx, z0: 0, z1: nz }, []), table: new Int32Array(catalogue.table) };
}
