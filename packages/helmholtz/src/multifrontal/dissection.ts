import { LINK_ROWS, pitchOf } from "../operator/links.ts";
import { rememberLatest } from "../remember-latest.ts";
import { describeShapes, type Shape } from "./shapes.ts";
import { columnsBefore, PANEL, SCRATCH_COLUMNS, TILE } from "./tiles.ts";

/** The integers in a front's record. `factor` and `matrix` count tile columns, `work` rows; a missing child is −1. */
export const FIELDS = ["shape", "node", "link", "factor", "matrix", "work", "handover", "child0", "child1"] as const;

/** Fronts `first` to `end − 1`, which one worker takes in turn. */
export interface Piece {
  readonly first: number;
  readonly end: number;
  /** The grid columns whose matrix entries the piece assembles. */
  readonly columns: readonly [number, number];
}

/** The fronts of a grid, children before parents, and where each keeps its numbers. */
export interface Dissection {
  readonly count: number;
  readonly fronts: Int32Array;
  readonly shapes: Int32Array;
  readonly factorColumns: number;
  readonly matrixColumns: number;
  readonly workRows: number;
  /** Pieces that can run at once, level by level from the root down. The last level holds whole subtrees. */
  readonly levels: readonly (readonly Piece[])[];
}

interface Stack {
  readonly matrix: number;
  readonly work: number;
}

/**
 * Geometric nested dissection of a grid. Subtrees down to `depth` get working memory of their own, so that they can
 * run at once; the arithmetic does not depend on it.
 */
export const dissect = rememberLatest((nx: number, nz: number, depth: number): Dissection => {
  const { root, table } = describeShapes(nx, nz);
  const count = root.fronts;
  const fronts = new Int32Array(count * FIELDS.length);
  const levels: Piece[][] = Array.from({ length: depth + 1 }, () => []);
  const linksPerColumn = LINK_ROWS * pitchOf(nz);
  let [next, factorColumns] = [0, 0];

  /** Numbers a subtree whose root's memory starts at `start`, and returns the furthest that any front reaches. */
  const place = (shape: Shape, x: number, z: number, handover: number, start: Stack, level: number): Stack => {
    const after = (from: Stack, { rows }: Shape): Stack => ({
      matrix: from.matrix + columnsBefore(rows / TILE),
      work: from.work + rows + PANEL,
    });
    const first = next;
    const children = [-1, -1];
    const own = after(start, shape);
    let reach = { ...own, matrix: own.matrix + SCRATCH_COLUMNS };
    // A front's scratch may overwrite its children, unless it is a piece of its own, which must be able to run again.
    let free = level < depth ? reach : own;
    shape.children.forEach((child, index) => {
      const used = place(child.shape, x + child.x, z + child.z, child.handover, free, level + 1);
      children[index] = next - 1;
      reach = { matrix: Math.max(reach.matrix, used.matrix), work: Math.max(reach.work, used.work) };
      free = level < depth ? used : after(free, child.shape);
    });
    const link = (x + 1) * linksPerColumn + z + 1;
    const record = [shape.at, x * nz + z, link, factorColumns, start.matrix, start.work, handover, ...children];
    fronts.set(record, next++ * FIELDS.length);
    factorColumns += shape.factorColumns;
    if (level === depth || (level < depth && shape.children.length === 0))
      levels[depth].push({ first, end: next, columns: [Math.max(x - 1, 0), Math.min(x + shape.width + 1, nx)] });
    else if (level < depth) levels[level].push({ first: next - 1, end: next, columns: [0, 0] });
    return reach;
  };

  const { matrix, work } = place(root, 0, 0, 0, { matrix: 0, work: 0 }, 0);
  return { count, fronts, shapes: table, factorColumns, matrixColumns: matrix, workRows: work, levels };
});
