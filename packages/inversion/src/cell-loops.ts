// Loops over cells stand here as plain functions, which V8 compiles once. It compiles a closure's again for each stage.

/** eᵗ. For the small changes that most cells see, the series is exact to ten figures and much quicker than `Math.exp`. */
function growth(t: number): number {
  if (!(Math.abs(t) < 0.125)) return Math.exp(t);
  return 1 + t * (1 + t * (1 / 2 + t * (1 / 6 + t * (1 / 24 + t * (1 / 120 + t * (1 / 720))))));
}

/** Turns logarithmic `changes` into the values before · exp(share · change), in place. */
export function grow(changes: Float32Array, before: Float32Array, share: Float32Array): Float32Array {
  for (let i = 0; i < changes.length; i++) changes[i] = before[i] * growth(share[i] * changes[i]);
  return changes;
}

/** In place. */
export function clamp(values: Float32Array, low: number, high: number): Float32Array {
  for (let i = 0; i < values.length; i++)
    if (values[i] < low) values[i] = low;
    else if (values[i] > high) values[i] = high;
  return values;
}

/** out ← ln(limit / values). */
export function logRatios(out: Float32Array, limit: number, values: Float32Array): Float32Array {
  for (let i = 0; i < out.length; i++) out[i] = Math.log(limit / values[i]);
  return out;
}

/** out ← factor · a · b. */
export function multiply(out: Float32Array, factor: number, a: Float32Array, b: Float32Array): Float32Array {
  for (let i = 0; i < out.length; i++) out[i] = factor * a[i] * b[i];
  return out;
}

/** total ← total + factor · part. */
export function addTo(total: Float32Array, factor: number, part: Float32Array): Float32Array {
  for (let i = 0; i < total.length; i++) total[i] += factor * part[i];
  return total;
}
