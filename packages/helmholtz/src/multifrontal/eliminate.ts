import { defineKernel, type Floats, type Int } from "@ewald/kernel";
import { Front, walk } from "./front.ts";
import { multiply } from "./multiply.ts";
import { TILE } from "./tiles.ts";

/** A block of right-hand sides. Only the pivots of marked fronts have rows, and node i's is `slots[i]`. */
const sides = { ...walk, marks: "ints", slots: "ints", sides: "floats", width: "int" } as const;

/** Zeroes a piece's rows of the right-hand sides. */
export const clearSides = defineKernel("clearSides", sides, (k, operands) => {
  const { first, end, marks, slots, sides, width } = operands;
  k.loop(first, end, 1, (index) => {
    const front = new Front(k, operands, index);
    k.if(front.isMarked(marks), () =>
      k.loop(0, front.pivots, 1, (pivot) => {
        const row = sides.from(slots.get(front.get("node").add(front.nodes.get(pivot))).mul(width.mul(2)));
        k.loop(0, width.mul(2), k.lanes, (lane) => row.store(lane, 0));
      }),
    );
  });
});

/**
 * The pass from the leaves up: y_below += V·y, and y becomes H·y. Each front hands its ring's sums to its parent in
 * `work`, so that subtrees can run at once and the sums keep their order.
 */
export const eliminate = defineKernel("eliminate", { ...sides, factors: "floats", work: "floats" }, (k, operands) => {
  const { first, end, marks, slots, sides, width, factors, work } = operands;
  const stride = width.mul(2);
  const eachLane = (body: (lane: Int) => void): void => k.loop(0, stride, k.lanes, body);
  const copy = (to: Floats, from: Floats): void => eachLane((lane) => to.store(lane, from.load(lane)));
  const rowOf = (front: Front, row: Int): Floats => work.from(front.get("work").add(row).mul(stride));

  k.loop(first, end, 1, (index) => {
    const front = new Front(k, operands, index);
    const side = (row: Int): Floats => sides.from(slots.get(front.get("node").add(front.nodes.get(row))).mul(stride));
    k.if(front.isMarked(marks), () => {
      k.loop(0, front.pivots, 1, (row) => copy(rowOf(front, row), side(row)));
      const ring = rowOf(front, front.ringStart);
      k.loop(0, front.ring.mul(stride), k.lanes, (lane) => ring.store(lane, 0));
      front.eachChild((child, handover) =>
        k.if(child.isMarked(marks), () => {
          const sums = rowOf(child, child.ringStart);
          k.loop(0, child.ring, 1, (row) => {
            const [to, from] = [rowOf(front, handover.get(row)), sums.from(row.mul(stride))];
            eachLane((lane) => to.store(lane, to.load(lane).add(from.load(lane))));
          });
        }),
      );
      // A front's rows are followed by a spare tile.
      const spare = rowOf(front, front.rows);
      front.eachPanel(factors, "forward", (panel) => {
        const common = { vectors: rowOf(front, panel.first), width, used: width, depth: panel.count };
        k.loop(panel.below, front.rows, TILE, (row) =>
          k.call(multiply, {
            ...common,
            out: rowOf(front, row),
            tile: panel.tile(row),
            count: front.height(row),
            add: 1,
          }),
        );
        k.loop(panel.first, panel.below, TILE, (row) => {
          k.call(multiply, { ...common, out: spare, tile: panel.tile(row), count: front.height(row), add: 0 });
          k.loop(0, front.height(row), 1, (i) => copy(side(row.add(i)), spare.from(i.mul(stride))));
        });
      });
    });
  });
});
