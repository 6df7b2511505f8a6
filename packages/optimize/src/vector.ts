/** The unknowns. Results have the precision of the starting point; sums are taken in double precision. */
export type Vector = Float32Array | Float64Array;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** a ← a + factor·b. */
export function addScaled<V extends Vector>(a: V, factor: number, b: Vector): V {
  for (let i = 0; i < a.length; i++) a[i] += factor * b[i];
  return a;
}

/** a ← factor·a. */
export function scale<V extends Vector>(a: V, factor: number): V {
  for (let i = 0; i < a.length; i++) a[i] *= factor;
  return a;
}

export function copy<V extends Vector>(a: V): V {
  return a.slice() as V;
}

export function difference<V extends Vector>(a: V, b: V): V {
  return addScaled(copy(a), -1, b);
}

export function largest(a: Vector): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i]));
  return most;
}
