import { type Builder, defineKernel, type Floats, type Int, type Ints } from "@ewald/kernel";
import { laneIndices, plus, Split, zero } from "../complex.ts";
import { Front, type Panel, walk } from "./front.ts";
import { multiply } from "./multiply.ts";
import { sweepBelow, sweepPivots } from "./sweep.ts";
import { COLUMN, PANEL, TILE, tiled, tileStart, wholeTiles } from "./tiles.ts";

const tileOf = (row: Int): Int => row.div(TILE).mul(TILE);

function clear(k: Builder, front: Front, matrix: Floats): void {
  k.loop(0, front.rows, TILE, (row) => {
    const tile = tiled(matrix.from(tileStart(row)));
    const clearColumns = (first: Int | number, end: Int): void =>
      k.loop(k.int(first).mul(COLUMN), end.min(row.add(TILE)).mul(COLUMN), COLUMN, (column) => {
        for (let lane = 0; lane < TILE; lane += k.lanes) tile.store(column.add(lane), zero(k));
      });
    clearColumns(0, front.pivots);
    clearColumns(front.ringStart, front.rows);
  });
}

/** Adds a child's Schur complement. Rows keep their order, so the lower triangle lands in the lower triangle. */
function addChild(k: Builder, matrix: Floats, child: Front, childMatrix: Floats, handover: Ints): void {
  const runs = handover.from(child.ring);
  k.loop(0, handover.get(-1).mul(3), 3, (run) => {
    const [from, to, length] = [0, 1, 2].map((field) => runs.get(run.add(field)));
    const [low, columns] = [to.rem(TILE), from.add(length)];
    const tile = childMatrix.from(tileStart(tileOf(from).add(child.ringStart)).add(child.ringStart.mul(COLUMN)));
    k.loop(low.div(k.lanes).mul(k.lanes), low.add(length), k.lanes, (lane) => {
      const place = laneIndices(k, lane.sub(low));
      const inRun = place.ge(0).and(place.lt(length.toFloat()));
      const source = tiled(tile.from(from.rem(TILE).sub(low).add(lane)));
      const target = tiled(matrix.from(tileStart(tileOf(to)).add(lane)));
      k.loop(0, columns, 1, (column) => {
        const { re, im } = source.load(column.mul(COLUMN));
        const at = handover.get(column).mul(COLUMN);
        target.store(at, plus(target.load(at), { re: inRun.select(re, 0), im: inRun.select(im, 0) }));
      });
    });
  });
}

/** Copies a panel's block of pivots out of the front's lower triangle, whole, with zeros in the rest of its tiles. */
function copyPivots(k: Builder, matrix: Floats, { first, count }: Panel, block: Floats): void {
  const rowOf = (i: Int): Split => tiled(block.from(tileOf(i).mul(count).mul(2).add(i.rem(TILE))));
  k.loop(0, wholeTiles(count).mul(count).mul(2), COLUMN, (column) => {
    for (let lane = 0; lane < COLUMN; lane += k.lanes) block.store(column.add(lane), 0);
  });
  k.loop(0, count, 1, (i) => {
    const [row, source] = [
      rowOf(i),
      tiled(
        matrix.from(
          tileStart(first.add(tileOf(i)))
            .add(first.mul(COLUMN))
            .add(i.rem(TILE)),
        ),
      ),
    ];
    k.loop(0, i.add(1), 1, (j) => {
      row.copy(j.mul(COLUMN), source, j.mul(COLUMN));
      rowOf(j).copy(i.mul(COLUMN), source, j.mul(COLUMN));
    });
  });
}

function eliminatePanel(k: Builder, front: Front, matrix: Floats, panel: Panel): void {
  const { first, count, below, record, tile } = panel;
  const block = (row: Int, column: Int): Floats => matrix.from(tileStart(row).add(column.mul(COLUMN)));
  const lower = matrix.from(tileStart(wholeTiles(front.rows)));
  const pivots = lower.from(PANEL * COLUMN);
  copyPivots(k, matrix, panel, pivots);
  // In a uniform medium many boxes resonate together, and scattered signs keep their lifts from adding up.
  const sign = front.index.rem(97).mul(front.index.rem(89)).rem(11).rem(2).eq(0).select(k.float(1), -1);
  k.call(sweepPivots, { block: pivots, count, record, sign });

  k.loop(below, front.rows, TILE, (row) => {
    const used = front.height(row);
    k.call(sweepBelow, { out: tile(row), below: block(row, first), lower, used, count, record });
    k.loop(below, row.add(1), TILE, (column) => {
      const operands = { out: block(row, column), vectors: lower, tile: block(column, first) };
      k.call(multiply, { ...operands, width: TILE, used, depth: count, count: front.height(column) });
    });
  });
}

/** Multifrontal block LDLᵀ of a piece whose children, if it has any, are done. */
export const factorise = defineKernel(
  "factorise",
  { ...walk, links: "floats", pitch: "int", matrices: "floats", factors: "floats" },
  (k, operands) => {
    const { first, end, links, pitch, matrices, factors } = operands;
    const matrixOf = (front: Front): Floats => matrices.from(front.get("matrix").mul(COLUMN));
    k.loop(first, end, 1, (index) => {
      const front = new Front(k, operands, index);
      const matrix = matrixOf(front);
      const entries = new Split(links.from(front.get("link")), pitch);
      clear(k, front, matrix);
      front.eachEntry((source, target) => tiled(matrix).copy(target, entries, source));
      front.eachChild((child, handover) => addChild(k, matrix, child, matrixOf(child), handover));
      front.eachPanel(factors, "forward", (panel) => eliminatePanel(k, front, matrix, panel));
    });
  },
);
