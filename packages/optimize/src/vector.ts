/** The unknowns. Results have the precision of the starting point; sums are taken in double precision. */
export type Vector = Float32Array | Float64Array;

/** The two loops that take nearly all of the optimiser's own time. */
export interface Arithmetic<V extends Vector> {
  dot(a: V, b: V): number;
  /** a ← a + factor·b. */
  addScaled(a: V, factor: number, b: V): void;
}

export const plainArithmetic: Arithmetic<Vector> = {
  dot(a, b) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
    return sum;
  },
  addScaled(a, factor, b) {
    for (let i = 0; i < a.length; i++) a[i] += factor * b[i];
  },
};

/** a ← factor·a. */
export function scale<V extends Vector>(a: V, factor: number): V {
  for (let i = 0; i < a.length; i++) a[i] *= factor;
  return a;
}

export function copy<V extends Vector>(a: V): V {
  return a.slice() as V;
}

/** A new vector, a + factor·b. */
export function plusScaled<V extends Vector>(arithmetic: Arithmetic<V>, a: V, factor: number, b: V): V {
  const result = copy(a);
  arithmetic.addScaled(result, factor, b);
  return result;
}

/** The largest size of an element, or NaN if one is NaN. */
export function largest(a: Vector): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) {
    const size = Math.abs(a[i]);
    if (size <= most) continue;
    if (Number.isNaN(size)) return size;
    most = size;
  }
  return most;
}
