import { defineKernel, type Float, type Int } from "@ewald/kernel";
import { type Complex, laneIndices, plusProduct, scaled, times } from "../complex.ts";
import { COLUMN, PANEL, TILE, tiled } from "./tiles.ts";

/** A pivot smaller than this gives way to the largest one left. The matrix's entries are of order one. */
const SOUND = 0.25;

/** A box at resonance leaves a pivot near zero. Moving it this far costs as much accuracy as rounding then does. */
const LEAST = 3e-4;

/**
 * Replaces a symmetric block of `count` ≤ PANEL rows by −A⁻¹, with the sweep operator (Goodnight 1979). Sweeps may
 * come in any order, so pivoting on the diagonal moves no data. `scratch` takes three columns of a tile.
 */
export const invert = defineKernel(
  "invert",
  { block: "floats", count: "int", scratch: "floats" },
  (k, { block, count, scratch }) => {
    const order = scratch.from(2 * PANEL);
    const place = (row: Int, column: Int): Int => row.div(TILE).mul(count).add(column).mul(COLUMN).add(row.rem(TILE));
    const diagonal = (step: Int): { re: Float; im: Float; power: Float } => {
      const index = order.get(step).toInt();
      const at = place(index, index);
      const [re, im] = [block.get(at), block.get(at.add(TILE))];
      return { re, im, power: re.mul(re).add(im.mul(im)) };
    };
    const inScratch = (row: Int): Int => row.add(row.div(TILE).mul(TILE));
    const [matrix, ratios] = [tiled(block), tiled(scratch)];

    k.loop(0, count, k.lanes, (row) => order.store(row, laneIndices(k, row)));
    k.loop(0, count, 1, (step) => {
      k.if(diagonal(step).power.lt(SOUND ** 2), () =>
        k.loop(step.add(1), count, 1, (other) =>
          k.if(diagonal(other).power.gt(diagonal(step).power), () => {
            const displaced = order.get(step);
            order.set(step, order.get(other));
            order.set(other, displaced);
          }),
        ),
      );
      const pivot = order.get(step).toInt();
      const { re, im: exact, power } = diagonal(step);
      const im = power.lt(LEAST ** 2).select(k.float(LEAST), exact);
      const norm = re.mul(re).add(im.mul(im));
      const inverse = { re: k.vector(re.div(norm)), im: k.vector(im.neg().div(norm)) };

      k.loop(0, count, k.lanes, (row) => ratios.store(inScratch(row), times(matrix.load(place(row, pivot)), inverse)));
      k.loop(0, count, k.lanes, (row) => {
        const isPivot = laneIndices(k, row).eq(pivot.toFloat());
        const pick = (yes: Complex, no: Complex): Complex => ({
          re: isPivot.select(yes.re, no.re),
          im: isPivot.select(yes.im, no.im),
        });
        const rows = matrix.from(place(row, k.int(0)));
        const opposite = scaled(rows.load(pivot.mul(COLUMN)), -1);
        k.loop(0, count, 1, (column) => {
          const [ratio, at] = [ratios.broadcast(inScratch(column)), column.mul(COLUMN)];
          rows.store(at, pick(ratio, plusProduct(rows.load(at), opposite, ratio)));
        });
        rows.store(pivot.mul(COLUMN), pick(scaled(inverse, -1), ratios.load(inScratch(row))));
      });
    });
  },
);
