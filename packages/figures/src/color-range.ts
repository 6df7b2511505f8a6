import { quantile } from "d3-array";
import type { ImagePanel, Range } from "./panel.ts";

const MOST_SAMPLES = 2 ** 16;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The least and greatest finite values, widened if they are equal, or [0, 1] if there are none. */
export function finiteRange(arrays: readonly ArrayLike<number>[]): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const values of arrays)
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) continue;
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i]);
    }
  if (low > high) return [0, 1];
  // A spread this small is float32 rounding, which must not be drawn as structure.
  if (high - low > 1e-6 * Math.abs(high)) return [low, high];
  const margin = 0.05 * Math.abs(high) || 1;
  return [low - margin, high + margin];
}

/** Zeros do not count, since mutes and masks make many. Steps of the golden ratio favour no row or column. */
function magnitudes(arrays: readonly ArrayLike<number>[]): Float64Array {
  const sample = new Float64Array(arrays.length * MOST_SAMPLES);
  let count = 0;
  for (const data of arrays)
    for (let i = 0; i < Math.min(data.length, MOST_SAMPLES); i++) {
      const step = i * GOLDEN_RATIO;
      const value = Math.abs(
        data[data.length <= MOST_SAMPLES ? i : Math.floor((step - Math.floor(step)) * data.length)],
      );
      if (value > 0 && value < Infinity) sample[count++] = value;
    }
  return sample.subarray(0, count);
}

/** The range of a panel's colour bar, given all the panels of its figure. */
export function colorRange(panel: ImagePanel, all: readonly ImagePanel[] = [panel]): Range {
  const group = panel.scale === undefined ? [panel] : all.filter(({ scale }) => scale === panel.scale);
  const given = panel.range ?? group.find(({ range }) => range)?.range;
  if (given) return given;
  const [{ colors, clip }] = group;
  if (colors === "cyclic") return [-Math.PI, Math.PI];
  const arrays = group.map(({ data }) => data);
  if (clip === undefined) return finiteRange(arrays);
  const limit =
    (clip < 100 && quantile(magnitudes(arrays), clip / 100)) || Math.max(...finiteRange(arrays).map(Math.abs));
  return [-limit, limit];
}
