import type { PointSet } from "./point-set.ts";

/** Turns each shot's complex numbers, one for each of its points, into a row of `width` shots for each point. */
export function packValues(
  set: PointSet,
  shots: readonly ArrayLike<number>[],
  width: number,
  rows: Float32Array,
): void {
  rows.fill(0, 0, 2 * width * set.count);
  for (const [shot, points] of set.shots.entries()) {
    const values = shots[shot];
    for (let i = 0; i < points.length; i++) {
      const at = 2 * width * points[i] + shot;
      rows[at] += values[2 * i];
      rows[at + width] += values[2 * i + 1];
    }
  }
}

function gatherShot(points: Int32Array, rows: Float32Array, width: number, scale: number, out: Float64Array): void {
  for (let i = 0; i < points.length; i++) {
    const at = 2 * width * points[i];
    out[2 * i] = scale * rows[at];
    out[2 * i + 1] = scale * rows[at + width];
  }
}

/** The adjoint of `packValues`, times `scale`. The shots lie in one block of memory. */
export function unpackValues(set: PointSet, rows: Float32Array, width: number, scale = 1): Float64Array[] {
  const all = new Float64Array(2 * set.shots.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  return set.shots.map((points, shot) => {
    const values = all.subarray(end, end + 2 * points.length);
    end += values.length;
    gatherShot(points, rows.subarray(shot), width, scale, values);
    return values;
  });
}
