import { defineKernel, type Float, type Floats, type Int } from "@ewald/kernel";
import { type Complex, laneIndices, plusProduct, Split, scaled, times } from "../complex.ts";
import { COLUMN, PANEL, TILE, tiled } from "./tiles.ts";

/** A pivot smaller than this gives way to the largest one left. The matrix's entries are of order one. */
const SOUND = 0.25;

/** A box at resonance leaves a pivot near zero. Moving it this far costs as much accuracy as rounding then does. */
const LEAST = 1e-3;

/** The record of a panel's sweeps: the pivot of each step, then its ratios, with 1/pivot in the pivot's own place. */
const ratiosOf = (record: Floats, step: Int): Split => new Split(record.from(step.mul(2 * PANEL).add(PANEL)), PANEL);

/**
 * Replaces a symmetric block of `count` ≤ PANEL rows by −A⁻¹, with the sweep operator. Sweeps may come in any order,
 * so pivoting on the diagonal moves no data.
 */
export const sweepPivots = defineKernel(
  "sweepPivots",
  { block: "floats", count: "int", record: "floats" },
  (k, { block, count, record }) => {
    const matrix = tiled(block);
    const place = (row: Int, column: Int): Int => row.div(TILE).mul(count).add(column).mul(COLUMN).add(row.rem(TILE));
    const diagonal = (step: Int): { re: Float; im: Float; power: Float } => {
      const index = record.get(step).toInt();
      const at = place(index, index);
      const [re, im] = [block.get(at), block.get(at.add(TILE))];
      return { re, im, power: re.mul(re).add(im.mul(im)) };
    };

    k.loop(0, count, k.lanes, (row) => record.store(row, laneIndices(k, row)));
    k.loop(0, count, 1, (step) => {
      k.if(diagonal(step).power.lt(SOUND ** 2), () =>
        k.loop(step.add(1), count, 1, (other) =>
          k.if(diagonal(other).power.gt(diagonal(step).power), () => {
            const displaced = record.get(step);
            record.set(step, record.get(other));
            record.set(other, displaced);
          }),
        ),
      );
      const pivot = record.get(step).toInt();
      const { re, im: exact, power } = diagonal(step);
      const im = power.lt(LEAST ** 2).select(k.float(LEAST), exact);
      const norm = re.mul(re).add(im.mul(im));
      const inverse = { re: k.vector(re.div(norm)), im: k.vector(im.neg().div(norm)) };
      const ratios = ratiosOf(record, step);
      const eachVector = (visit: (row: Int, pick: (atPivot: Complex, elsewhere: Complex) => Complex) => void): void =>
        k.loop(0, count, k.lanes, (row) => {
          const isPivot = laneIndices(k, row).eq(pivot.toFloat());
          visit(row, (yes, no) => ({ re: isPivot.select(yes.re, no.re), im: isPivot.select(yes.im, no.im) }));
        });

      eachVector((row, pick) => ratios.store(row, pick(inverse, times(matrix.load(place(row, pivot)), inverse))));
      eachVector((row, pick) => {
        const rows = matrix.from(place(row, k.int(0)));
        // Each row loses its multiple of the ratios, except the pivot's, which becomes the ratios.
        const one = { re: k.vector(1), im: k.vector(0) };
        const kept = pick(scaled(one, 0), one).re;
        const multiple = pick(one, scaled(rows.load(pivot.mul(COLUMN)), -1));
        k.loop(0, count, 1, (column) => {
          const at = column.mul(COLUMN);
          rows.store(at, plusProduct(scaled(rows.load(at), kept), multiple, ratios.broadcast(column)));
        });
        rows.store(pivot.mul(COLUMN), pick(scaled(inverse, -1), ratios.load(row)));
      });
    });
  },
);

/**
 * Repeats the recorded sweeps on a tile of the rows B below the block, which gives −B·A⁻¹. Multiplying by the inverse
 * instead would square the error that a resonant box leaves.
 */
export const sweepBelow = defineKernel(
  "sweepBelow",
  { out: "floats", below: "floats", used: "int", count: "int", record: "floats" },
  (k, { out, below, used, count, record }) =>
    k.loop(0, used, k.lanes, (lane) => {
      const [rows, given] = [tiled(out.from(lane)), tiled(below.from(lane))];
      k.loop(0, count.mul(COLUMN), COLUMN, (at) => rows.store(at, scaled(given.load(at), -1)));
      k.loop(0, count, 1, (step) => {
        const [pivot, ratios] = [record.get(step).toInt(), ratiosOf(record, step)];
        const own = rows.load(pivot.mul(COLUMN));
        const multiple = scaled(own, -1);
        k.loop(0, count, 1, (column) => {
          const at = column.mul(COLUMN);
          rows.store(at, plusProduct(rows.load(at), multiple, ratios.broadcast(column)));
        });
        rows.store(pivot.mul(COLUMN), times(own, ratios.broadcast(pivot)));
      });
    }),
);
