/** Drops the rounding noise of a change of units. */
export function tidy(value: number, digits = 14): number {
  return Number(value.toPrecision(digits));
}

/** A number for a message. */
export function brief(value: number): number {
  return tidy(value, 7);
}

/** The least and greatest value, passing over NaN. */
export function range(values: ArrayLike<number>): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return [min, max];
}

/** The step of evenly spaced values, each within `tolerance` steps of its place; 0 for fewer than two. */
export function evenStep(values: ArrayLike<number>, tolerance = 1e-6): number | undefined {
  if (values.length < 2) return 0;
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  for (let i = 0; i < values.length; i++)
    if (!(Math.abs(values[i] - values[0] - i * step) <= tolerance * Math.abs(step))) return undefined;
  return tidy(step, 10);
}

/** The items of each key, in order of first appearance. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string | number): Item[][] {
  const groups = new Map<string | number, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** `rows` runs of equal length, turned into runs of `rows` values. */
export function transposed(data: Float32Array, rows: number): Float32Array {
  const columns = data.length / rows;
  const result = new Float32Array(data.length);
  const tile = 32;
  for (let top = 0; top < rows; top += tile)
    for (let column = 0; column < columns; column++)
      for (let row = top; row < Math.min(top + tile, rows); row++)
        result[column * rows + row] = data[row * columns + column];
  return result;
}
