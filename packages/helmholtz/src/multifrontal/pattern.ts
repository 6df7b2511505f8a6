import { type Dissection, FIELDS } from "./dissection.ts";
import { SHAPE_HEADER } from "./shapes.ts";

/** The fronts that some nodes reach: their own, and those above. All others can skip the pass from the leaves up. */
export interface Pattern {
  /** For each front and one more, the pivots in marked fronts before it. */
  readonly marks: Int32Array;
  /** For each node, its place among those pivots, or −1. */
  readonly slots: Int32Array;
  readonly rows: number;
}

/** `touched` is 1 at the nodes where a right-hand side is not zero, or where the solution is wanted. */
export function findPattern({ count, fronts, shapes }: Dissection, touched: Uint8Array): Pattern {
  const [shape, node, child] = (["shape", "node", "child0"] as const).map((field) => FIELDS.indexOf(field));
  const marks = new Int32Array(count + 1);
  const slots = new Int32Array(touched.length).fill(-1);
  const isMarked = (front: number): boolean => front >= 0 && marks[front] < marks[front + 1];
  let rows = 0;
  for (let front = 0, record = 0; front < count; front++, record += FIELDS.length) {
    const [origin, first] = [fronts[record + node], fronts[record + shape] + SHAPE_HEADER];
    const end = first + shapes[first - SHAPE_HEADER];
    let marked = isMarked(fronts[record + child]) || isMarked(fronts[record + child + 1]);
    for (let pivot = first; pivot < end && !marked; pivot++) marked = touched[origin + shapes[pivot]] === 1;
    if (marked) for (let pivot = first; pivot < end; pivot++) slots[origin + shapes[pivot]] = rows++;
    marks[front + 1] = rows;
  }
  return { marks, slots, rows };
}
