import { defineKernel, type Float, type Int } from "@ewald/kernel";
import { type Complex, laneIndices, plusProduct, scaled, times } from "../complex.ts";
import { ratiosOf, repeatSweeps } from "./record.ts";
import { COLUMN, TILE, tiled } from "./tiles.ts";

/** A pivot smaller than this gives way to the largest one left, and if that is no better it is weak. The matrix's entries are of order one. */
const SOUND = 0.25;

/** A box at resonance leaves a pivot near zero. Lifting it to this size costs as much accuracy as it saves. */
const LEAST = 1e-3;

/**
 * Records the sweeps (Gauss–Jordan steps) that invert a symmetric block of `count` ≤ PANEL rows. They may come in any
 * order, so pivoting on the diagonal moves no data.
 */
export const sweepPivots = defineKernel(
  "sweepPivots",
  { block: "floats", count: "int", record: "floats", sign: "float" },
  (k, { block, count, record, sign }) => {
    const matrix = tiled(block);
    const place = (row: Int, column: Int): Int => row.div(TILE).mul(count).add(column).mul(COLUMN).add(row.rem(TILE));
    const diagonal = (step: Int): { re: Float; im: Float; power: Float } => {
      const index = record.get(step).toInt();
      const at = place(index, index);
      const [re, im] = [block.get(at), block.get(at.add(TILE))];
      return { re, im, power: re.mul(re).add(im.mul(im)) };
    };

    k.loop(0, count, k.lanes, (row) => record.store(row, laneIndices(k, row)));
    const lastVector = count.sub(1).div(k.lanes).mul(k.lanes);
    const sound = k.variable(count);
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
      k.if(power.lt(SOUND ** 2), () => sound.update((steps) => steps.min(step)));
      const lift = k.variable(exact);
      k.if(power.lt(LEAST ** 2), () =>
        lift.update((im) =>
          im.add(
            k
              .float(LEAST ** 2)
              .sub(power)
              .sqrt()
              .mul(sign),
          ),
        ),
      );
      const im = lift.get();
      const norm = re.mul(re).add(im.mul(im));
      const inverse = { re: k.vector(re.div(norm)), im: k.vector(im.neg().div(norm)) };
      const ratios = ratiosOf(record, count, step);
      // A record has no padding. The last vector goes first, so what it spills is written over.
      const eachVector = (visit: (row: Int, pick: (atPivot: Complex, elsewhere: Complex) => Complex) => void): void =>
        k.loop(lastVector, -1, -k.lanes, (row) => {
          const isPivot = laneIndices(k, row).eq(pivot.toFloat());
          visit(row, (yes, no) => ({ re: isPivot.select(yes.re, no.re), im: isPivot.select(yes.im, no.im) }));
        });

      eachVector((row, pick) => ratios.store(row, pick(inverse, times(matrix.load(place(row, pivot)), inverse))));
      k.if(step.ge(sound.get()), () =>
        k.loop(0, step, 1, (earlier) => {
          const row = record.get(earlier).toInt();
          ratios.copy(row, matrix, place(row, pivot));
          for (const part of [0, TILE]) block.set(place(row, pivot).add(part), 0);
        }),
      );
      eachVector((row, pick) => {
        const rows = matrix.from(place(row, k.int(0)));
        // Each row loses its multiple of the ratios, except the pivot's, which becomes the ratios.
        const one = { re: k.vector(1), im: k.vector(0) };
        const kept = pick(scaled(one, 0), one).re;
        const multiple = pick(one, scaled(rows.load(pivot.mul(COLUMN)), -1));
        k.loop(step.add(1), count, 1, (later) => {
          const column = record.get(later).toInt();
          const at = column.mul(COLUMN);
          rows.store(at, plusProduct(scaled(rows.load(at), kept), multiple, ratios.broadcast(column)));
        });
      });
    });
    record.set(count, sound.get().toFloat());
  },
);

/** For a tile of the rows B below a panel's block, leaves −B·A⁻¹ in `out`, L·D in `below` and −L in `lower`. */
export const sweepBelow = defineKernel(
  "sweepBelow",
  { out: "floats", below: "floats", lower: "floats", used: "int", count: "int", record: "floats" },
  (k, { out, below, lower, used, count, record }) =>
    k.loop(0, used, k.lanes, (lane) => {
      const [rows, given, factor] = [out, below, lower].map((tile) => tiled(tile.from(lane)));
      k.loop(0, count.mul(COLUMN), COLUMN, (at) => rows.store(at, scaled(given.load(at), -1)));
      repeatSweeps(k, { record, count }, rows, COLUMN, (at, own, divided) => {
        given.store(at, scaled(own, -1));
        factor.store(at, divided);
      });
    }),
);
