/** Traces end to end that were made from others, with the way back for a derivative. */
export interface Derived {
  readonly traces: Float64Array;
  /** Turns ∂J/∂traces, which it may overwrite, into the derivative with respect to what they were made from. */
  chain(derivative: Float64Array): Float64Array;
}

/** Views of each trace. */
export function split(traces: Float64Array, samples: number): Float64Array[] {
  return Array.from({ length: traces.length / samples }, (_, r) => traces.subarray(r * samples, (r + 1) * samples));
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
