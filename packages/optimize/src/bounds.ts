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

function checkOrder(lower: Vector, upper: Vector): void {
  for (let i = 0; i < lower.length; i++)
    if (!(lower[i] <= upper[i]))
      throw new RangeError(`Unknown ${i} has a lower bound of ${lower[i]} and an upper one of ${upper[i]}.`);
}

function project<V extends Vector>(x: V, lower: Vector, upper: Vector): V {
  for (let i = 0; i < x.length; i++)
    if (x[i] < lower[i]) x[i] = lower[i];
    else if (x[i] > upper[i]) x[i] = upper[i];
  return x;
}

function free<V extends Vector>(x: V, uphill: V, lower: Vector, upper: Vector): V {
  const single = x instanceof Float32Array;
  for (let i = 0; i < x.length; i++) {
    // The bounds are tested first, since that branch is the predictable one.
    if (x[i] <= (single ? Math.fround(lower[i]) : lower[i]) && uphill[i] > 0) uphill[i] = 0;
    else if (x[i] >= (single ? Math.fround(upper[i]) : upper[i]) && !(uphill[i] > 0)) uphill[i] = 0;
  }
  return uphill;
}

export function createBox(bounds: Bounds, length: number): Box {
  const expand = (limit: number | Vector): Vector =>
    typeof limit === "number" ? new Float64Array(length).fill(limit) : limit;
  const lower = expand(bounds.lower ?? Number.NEGATIVE_INFINITY);
  const upper = expand(bounds.upper ?? Number.POSITIVE_INFINITY);
  if (lower.length !== length || upper.length !== length)
    throw new RangeError(`There are ${length} unknowns, but ${lower.length} lower and ${upper.length} upper bounds.`);
  checkOrder(lower, upper);
  return { project: (x) => project(x, lower, upper), free: (x, uphill) => free(x, copy(uphill), lower, upper) };
}
