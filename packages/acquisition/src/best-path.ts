import { extent } from "./statistics.ts";

/** The cost of a jump of one period between traces that are a wavelength apart. */
const STIFFNESS = 0.5;
/** In m/s: a typical apparent velocity, and the least that is followed. */
const [TYPICAL_VELOCITY, SLOWEST_VELOCITY] = [1500, 250];
/** Arrivals seldom come earlier farther out, so such a jump costs this many times more. */
const EARLIER = 8;

/** A jump of n samples from one trace to the next, up to `reach`, costs n² times `later` or `earlier`. */
export interface Jumps {
  readonly reach: number;
  readonly later: number;
  readonly earlier: number;
}

/**
 * For each sample, the sample of the trace before from which it is best reached. It adds the worth of that to `score`.
 * The cost is convex, so origins never cross, and each is sought only between those of two samples that are known.
 */
export function stepOn(previous: Float64Array, score: Float64Array, { reach, later, earlier }: Jumps): Int32Array {
  const { length } = score;
  const origins = new Int32Array(length);
  for (let step = 1 << (31 - Math.clz32(length)); step > 0; step >>= 1)
    for (let t = step - 1; t < length; t += 2 * step) {
      const first = Math.max(t - reach, t >= step ? origins[t - step] : 0);
      const last = Math.min(t + reach, t + step < length ? origins[t + step] : length - 1);
      let best = -Infinity;
      for (let s = first; s <= last; s++) {
        const total = previous[s] - (t - s) * (t - s) * (s < t ? later : earlier);
        if (total <= best) continue;
        best = total;
        origins[t] = s;
      }
      score[t] += best;
    }
  return origins;
}

/** Viterbi's path of greatest score, one sample for each trace; `offsets` rise, and `period` is in seconds. It spoils `scores`. */
export function bestPath(
  scores: readonly Float64Array[],
  offsets: readonly number[],
  period: number,
  dt: number,
): number[] {
  const origins = scores.slice(1).map((score, i) => {
    // Traces without geometry count as a wavelength apart.
    const gap = offsets[i + 1] - offsets[i] || TYPICAL_VELOCITY * period;
    const outward = Math.sign(Math.abs(offsets[i + 1]) - Math.abs(offsets[i]));
    const reach = Math.min(Math.ceil((period + gap / SLOWEST_VELOCITY) / dt), score.length);
    const stiffness = (STIFFNESS * (dt / period) ** 2) / Math.max(0.25, gap / (TYPICAL_VELOCITY * period));
    const [later, earlier] = [outward < 0, outward > 0].map((isOdd) => (isOdd ? EARLIER : 1) * stiffness);
    return stepOn(scores[i], score, { reach, later, earlier });
  });
  const totals = scores[scores.length - 1];
  const path = [totals.indexOf(extent(totals)[1])];
  for (const origin of origins.toReversed()) path.push(origin[path[path.length - 1]]);
  return path.reverse();
}
