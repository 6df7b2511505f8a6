import { defineKernel, type Int } from "@ewald/kernel";
import { accumulator, indices, plusProduct, Split, zero } from "../complex.ts";
import { Front, LINE, walk } from "./front.ts";
import { finishSweeps } from "./record.ts";
import { COLUMN, inRegisterRuns, TILE, tiled } from "./tiles.ts";

/** Which fronts `substitute` visits. Values at the marked ones need no others. */
export const VISIT = { all: -1, marked: 0, unmarked: 1 } as const;

/**
 * The pass from the root down, x = −A⁻¹·y + Vᵀ·x_below, for `blocks` blocks of shots. `sides` is what `eliminate` left,
 * and may be `fields` itself.
 */
export const substitute = defineKernel(
  "substitute",
  {
    ...walk,
    factors: "floats",
    marks: "ints",
    slots: "ints",
    visit: "int",
    width: "int",
    blocks: "int",
    sides: "floats",
    sideRows: "int",
    fields: "floats",
    fieldRows: "int",
  },
  (k, operands) => {
    const { first, end, factors, marks, slots, visit, width, blocks, sides, sideRows, fields, fieldRows } = operands;
    const stride = width.mul(2);
    const prefetch = (front: Front): void => {
      front.prefetchFactors(factors);
      k.loop(0, front.pivots.min(TILE), 1, (pivot) =>
        k.loop(0, blocks, 1, (block) => {
          const row = fields.from(block.mul(fieldRows).add(front.node(pivot)).mul(stride));
          k.loop(0, stride, LINE, (i) => row.prefetch(i));
        }),
      );
    };
    k.loop(end.sub(1), first.sub(1), -1, (index) => {
      const front = new Front(k, operands, index);
      const [marked, origin] = [front.isMarked(marks), front.get("node")];
      const eachVector = (body: (block: Int, lane: Int) => void): void =>
        k.loop(0, blocks, 1, (block) => k.loop(0, width, k.lanes, (lane) => body(block, lane)));
      const fieldOf = (block: Int, lane: Int): Split =>
        new Split(fields.from(block.mul(fieldRows).add(origin).mul(stride).add(lane)), width);
      k.if(index.gt(first).and(visit.eq(VISIT.marked).not()), () => prefetch(new Front(k, operands, index.sub(1))));
      k.if(marked.select(k.int(VISIT.unmarked), VISIT.marked).eq(visit).not(), () =>
        front.eachPanel(factors, "backward", (panel) => {
          inRegisterRuns(k, panel.count, (column, length) => {
            const pivots = front.nodes.from(panel.first.add(column));
            const solve = (block: Int, lane: Int): void => {
              const field = fieldOf(block, lane);
              const sums = indices(length).map(() => accumulator(k, zero(k)));
              k.if(marked, () => {
                const side = new Split(sides.from(block.mul(sideRows).mul(stride).add(lane)), width);
                for (const [j, total] of sums.entries())
                  total.set(side.load(slots.get(origin.add(pivots.get(j))).mul(stride)));
              });
              k.loop(panel.below, front.rows, TILE, (row) => {
                const [tile, nodes] = [panel.tile(row).from(column.mul(COLUMN)), front.nodes.from(row)];
                k.loop(0, front.height(row), 1, (i) => {
                  const [x, v] = [field.load(nodes.get(i).mul(stride)), tiled(tile.from(i))];
                  for (const [j, total] of sums.entries())
                    total.set(plusProduct(total.get(), x, v.broadcast(j * COLUMN)));
                });
              });
              for (const [j, total] of sums.entries()) field.store(pivots.get(j).mul(stride), total.get());
            };
            eachVector(solve);
          });
          finishSweeps(k, panel, (finish) =>
            eachVector((block, lane) =>
              finish((pivot) => fieldOf(block, lane).from(front.nodes.get(panel.first.add(pivot)).mul(stride))),
            ),
          );
        }),
      );
    });
  },
);
