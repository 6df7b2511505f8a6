import { fftLength } from "./fft.ts";
import { type Filter, filterByGains } from "./filter.ts";
import { createRealFft } from "./real-fft.ts";

/** Convolves traces of `samples` with `taps`, of which `taps[origin]` is at lag zero. Its adjoint correlates. */
export function createConvolution(samples: number, taps: ArrayLike<number>, origin = 0): Filter {
  if (!Number.isInteger(origin))
    throw new RangeError(`The origin of the taps is ${origin}; it must be a whole number.`);
  const reach = Math.min(samples - 1, Math.max(origin, taps.length - 1 - origin));
  const n = fftLength(samples + reach);
  const wrapped = new Float64Array(n);
  for (let lag = -reach; lag <= reach; lag++) wrapped[(lag + n) % n] += taps[origin + lag] ?? 0;
  return filterByGains(samples, createRealFft(n).forward(wrapped));
}

/** c[k] = Σ a[i] b[k − i], all `a.length + b.length − 1` values. */
export function convolve(a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  if (a.length === 0 || b.length === 0) return new Float64Array(0);
  const padded = new Float64Array(a.length + b.length - 1);
  padded.set(a);
  return createConvolution(padded.length, b).apply(padded, padded);
}

/** Σ a[i + lag] b[i] for every lag; lag zero is at index `b.length − 1`. */
export function correlate(a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  return convolve(a, Float64Array.from(b).reverse());
}
