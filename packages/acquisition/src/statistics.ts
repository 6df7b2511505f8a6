import type { Range } from "./offsets.ts";

/** The value that this `fraction` of the `values` lie under; NaN if there are none. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const sorted = new Float64Array(values).sort();
  const position = fraction * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (position % 1) * (above - below);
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
