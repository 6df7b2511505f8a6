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

/** The adjoint of `packValues`, times `scale`. */
export function unpackValues(set: PointSet, rows: Float32Array, width: number, scale = 1): Float64Array[] {
  const shots: Float64Array[] = [];
  for (const [shot, points] of set.shots.entries()) {
    const values = new Float64Array(2 * points.length);
    for (let i = 0; i < points.length; i++) {
      const at = 2 * width * points[i] + shot;
      values[2 * i] = scale * rows[at];
      values[2 * i + 1] = scale * rows[at + width];
    }
    shots.push(values);
  }
  return shots;
}
