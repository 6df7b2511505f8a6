import { quickselect } from "d3-array";
import type { Range } from "./offsets.ts";

/** The value that this `fraction` of the `values` lie under; NaN if there are none. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const ordered = new Float64Array(values);
  const position = fraction * (ordered.length - 1);
  const [below, above] = [Math.floor(position), Math.ceil(position)];
  quickselect(ordered, below);
  if (above > below) quickselect(ordered, above, above);
  return ordered[below] + (position % 1) * (ordered[above] - ordered[below]);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** `range` widened to hold the `values`. */
export function extent(values: Iterable<number>, range: Range = [Infinity, -Infinity]): Range {
  let [least, greatest] = range;
  for (const value of values) {
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return [least, greatest];
}

export function sumOfSquares(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

/** At most `most` indices under `length`, evenly spread. */
export function spreadIndices(length: number, most: number): number[] {
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * length) / count));
}
