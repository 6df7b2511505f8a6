import { type Condition, defineKernel, type Floats, type Int } from "@ewald/kernel";
import { Split } from "../complex.ts";
import { Front, type Panel, walk } from "./front.ts";
import { multiply } from "./multiply.ts";
import { repeatSweeps } from "./record.ts";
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
        const row = sides.from(slots.get(front.node(pivot)).mul(width.mul(2)));
        k.loop(0, width.mul(2), k.lanes, (lane) => row.store(lane, 0));
      }),
    );
  });
});

/**
 * The pass from the leaves up: y_below += V·y, and y becomes −A⁻¹·y. Each front hands its ring's sums to its parent in
 * `work`, so that subtrees can run at once and the sums keep their order. It skips the fronts whose subtrees hold only
 * zeros, and notes the others in `live`.
 */
export const eliminate = defineKernel(
  "eliminate",
  { ...sides, factors: "floats", work: "floats", live: "ints" },
  (k, operands) => {
    const { first, end, marks, slots, sides, width, factors, work, live } = operands;
    const stride = width.mul(2);
    const eachLane = (body: (lane: Int) => void): void => k.loop(0, stride, k.lanes, body);
    const rowOf = (front: Front, row: Int): Floats => work.from(front.get("work").add(row).mul(stride));
    const sideOf = (front: Front, row: Int): Floats => sides.from(slots.get(front.node(row)).mul(stride));
    const isLive = (front: Front): Condition => live.get(front.index).eq(1);

    const loadPivots = (front: Front): void => {
      const size = k.variable(k.vector(0));
      k.loop(0, front.pivots, 1, (row) => {
        const [to, from] = [rowOf(front, row), sideOf(front, row)];
        eachLane((lane) => {
          to.store(lane, from.load(lane));
          size.update((total) => total.add(from.load(lane).abs()));
        });
      });
      k.if(size.get().sum().eq(0).not(), () => live.set(front.index, 1));
      front.eachChild((child) => k.if(isLive(child), () => live.set(front.index, 1)));
    };

    const addChildren = (front: Front): void => {
      const ring = rowOf(front, front.ringStart);
      k.loop(0, front.ring.mul(stride), k.lanes, (lane) => ring.store(lane, 0));
      front.eachChild((child, handover) =>
        k.if(isLive(child), () => {
          const sums = rowOf(child, child.ringStart);
          k.loop(0, child.ring, 1, (row) => {
            const [to, from] = [rowOf(front, handover.get(row)), sums.from(row.mul(stride))];
            eachLane((lane) => to.store(lane, to.load(lane).add(from.load(lane))));
          });
        }),
      );
    };

    const applyPanel = (front: Front, panel: Panel): void => {
      const vectors = rowOf(front, panel.first);
      // V multiplies y as it was, but a weak pivot's as the sweeps find it. A front has spare rows for that.
      const spare = rowOf(front, front.rows);
      k.loop(0, panel.count.mul(stride), k.lanes, (i) => spare.store(i, vectors.load(i)));
      k.loop(0, width, k.lanes, (lane) =>
        repeatSweeps(k, panel, new Split(vectors.from(lane), width), stride, (at, own, _, isWeak) => {
          if (isWeak) new Split(spare.from(lane), width).store(at, own);
        }),
      );
      k.loop(panel.below, front.rows, TILE, (row) => {
        const shape = { width, used: width, depth: panel.count, count: front.height(row) };
        k.call(multiply, { ...shape, out: rowOf(front, row), vectors: spare, tile: panel.tile(row) });
      });
      k.loop(panel.first, panel.first.add(panel.count), 1, (row) => {
        const [to, from] = [sideOf(front, row), rowOf(front, row)];
        eachLane((lane) => to.store(lane, from.load(lane).neg()));
      });
    };

    k.loop(first, end, 1, (index) => {
      const front = new Front(k, operands, index);
      live.set(index, 0);
      k.if(front.isMarked(marks), () => loadPivots(front));
      k.if(isLive(front), () => {
        addChildren(front);
        front.eachPanel(factors, "forward", (panel) => applyPanel(front, panel));
      });
    });
  },
);
