import { LINK_ROWS, pitchOf } from "../operator/links.ts";
import { recent } from "../recent.ts";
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
  /** The grid columns that hold its pivots. */
  readonly pivotColumns: readonly [number, number];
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

/** Numbers the fronts, and gives each its place on two stacks: that of the matrices, and that of the work rows. */
class Placement {
  readonly fronts: Int32Array;
  readonly levels: Piece[][];
  next = 0;
  factorColumns = 0;
  /** The furthest that the latest subtree reaches on each stack. */
  matrixEnd = 0;
  workEnd = 0;

  constructor(
    private readonly nx: number,
    private readonly nz: number,
    private readonly depth: number,
    count: number,
  ) {
    this.fronts = new Int32Array(count * FIELDS.length);
    this.levels = Array.from({ length: depth + 1 }, () => []);
  }

  /** Places a subtree whose root's memory starts at `matrix` and `work`. */
  place(shape: Shape, x: number, z: number, handover: number, matrix: number, work: number, level: number): void {
    const { nx, nz, depth, fronts } = this;
    const first = this.next;
    // A front's scratch may overwrite its children, unless it is a piece of its own, which must be able to run again.
    const isApart = level < depth;
    let matrixEnd = matrix + matrixOf(shape) + SCRATCH_COLUMNS;
    let workEnd = work + workOf(shape);
    let freeMatrix = isApart ? matrixEnd : matrix + matrixOf(shape);
    let freeWork = workEnd;
    let child0 = -1;
    for (const child of shape.children) {
      this.place(child.shape, x + child.x, z + child.z, child.handover, freeMatrix, freeWork, level + 1);
      if (child0 < 0) child0 = this.next - 1;
      matrixEnd = Math.max(matrixEnd, this.matrixEnd);
      workEnd = Math.max(workEnd, this.workEnd);
      freeMatrix = isApart ? this.matrixEnd : freeMatrix + matrixOf(child.shape);
      freeWork = isApart ? this.workEnd : freeWork + workOf(child.shape);
    }
    const link = (x + 1) * LINK_ROWS * pitchOf(nz) + z + 1;
    const child1 = child0 < 0 ? -1 : this.next - 1;
    const record = [shape.at, x * nz + z, link, this.factorColumns, matrix, work, handover, child0, child1];
    for (let field = 0; field < record.length; field++) fronts[this.next * FIELDS.length + field] = record[field];
    const end = ++this.next;
    this.factorColumns += shape.factorColumns;
    this.matrixEnd = matrixEnd;
    this.workEnd = workEnd;
    if (level === depth || (isApart && child0 < 0)) {
      const columns = [Math.max(x - 1, 0), Math.min(x + shape.width + 1, nx)] as const;
      this.levels[depth].push({ first, end, columns, pivotColumns: [x, x + shape.width] });
    } else if (isApart) {
      const pivotColumns = [x + shape.pivotColumns[0], x + shape.pivotColumns[1]] as const;
      this.levels[level].push({ first: end - 1, end, columns: [0, 0], pivotColumns });
    }
  }
}

const matrixOf = ({ rows }: Shape): number => columnsBefore(rows / TILE);
const workOf = ({ rows }: Shape): number => rows + PANEL;

const shapesOf = recent<ReturnType<typeof describeShapes>>(({ table }) => 2 * table.byteLength);

/**
 * Geometric nested dissection of a grid. Subtrees down to `depth` get working memory of their own, so that they can
 * run at once; the arithmetic does not depend on it.
 */
export function dissect(nx: number, nz: number, depth: number): Dissection {
  const { root, table: shapes } = shapesOf(`${nx} ${nz}`, () => describeShapes(nx, nz));
  const placement = new Placement(nx, nz, depth, root.fronts);
  placement.place(root, 0, 0, 0, 0, 0, 0);
  const { fronts, factorColumns, matrixEnd, workEnd, levels } = placement;
  return { count: root.fronts, fronts, shapes, factorColumns, matrixColumns: matrixEnd, workRows: workEnd, levels };
}
