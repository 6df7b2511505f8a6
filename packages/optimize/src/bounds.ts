import { copy, type Vector } from "./vector.ts";

/** Limits on the unknowns, the same for all or one for each. */
export interface Bounds {
  readonly lower?: number | Vector;
  readonly upper?: number | Vector;
}

export interface Box {
  /** Moves `x` to the nearest point inside, in place. */
  project<V extends Vector>(x: V): V;
  /** A copy of `uphill` that is zero wherever `x` is on a bound and a move against `uphill` would cross it. */
  free<V extends Vector>(x: V, uphill: V): V;
}

export function createBox(bounds: Bounds, length: number): Box {
  const expand = (limit: number | Vector): Vector =>
    typeof limit === "number" ? new Float64Array(length).fill(limit) : limit;
  const lower = expand(bounds.lower ?? Number.NEGATIVE_INFINITY);
  const upper = expand(bounds.upper ?? Number.POSITIVE_INFINITY);
  if (lower.length !== length || upper.length !== length)
    throw new RangeError(`There are ${length} unknowns, but ${lower.length} lower and ${upper.length} upper bounds.`);
  for (let i = 0; i < length; i++)
    if (!(lower[i] <= upper[i]))
      throw new RangeError(`Unknown ${i} has a lower bound of ${lower[i]} and an upper one of ${upper[i]}.`);

  return {
    project(x) {
      for (let i = 0; i < length; i++) x[i] = Math.min(Math.max(x[i], lower[i]), upper[i]);
      return x;
    },
    free(x, uphill) {
      const result = copy(uphill);
      const round = x instanceof Float32Array ? Math.fround : Number;
      for (let i = 0; i < length; i++)
        if (uphill[i] > 0 ? x[i] <= round(lower[i]) : x[i] >= round(upper[i])) result[i] = 0;
      return result;
    },
  };
}
