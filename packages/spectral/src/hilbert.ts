import { createFilter, type Filter } from "./filter.ts";

/** The Hilbert transform H, which turns cosines into sines: x + iHx is the analytic signal. Its adjoint is −H. */
export function createHilbert(samples: number): Filter {
  return createFilter({ samples, dt: 1 }, () => [0, -1]);
}

/** The magnitude of one trace's analytic signal. */
export function envelope(trace: ArrayLike<number>): Float64Array {
  const real = Float64Array.from(trace);
  const imaginary = createHilbert(real.length).apply(real);
  return real.map((value, t) => Math.hypot(value, imaginary[t]));
}
