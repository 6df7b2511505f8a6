import { checkLength, createFft, planAxes, type Shape } from "./fft.ts";

/** A reusable plan for real data. Along the last axis, of length N, a spectrum keeps bins 0 to N/2. */
export interface RealFft {
  /** How many complex numbers a spectrum holds. */
  readonly bins: number;
  forward(data: ArrayLike<number>, spectrum?: Float64Array): Float64Array;
  /** Undoes `forward`, scale included, and leaves `spectrum` as it is. */
  inverse(spectrum: Float64Array, data?: Float64Array): Float64Array;
}

/** A real transform over one or more axes, with the sign and scale of `createFft` at half its cost. */
export function createRealFft(shape: Shape): RealFft {
  const lengths = [shape].flat();
  const n = lengths[lengths.length - 1];
  if (!(n >= 2 && Number.isInteger(Math.log2(n))))
    throw new RangeError(`The last axis has length ${n}; pad it to a power of two of at least 2.`);
  const size = lengths.reduce((product, length) => product * length);
  const rows = size / n;
  const bins = rows * (n / 2 + 1);
  const [half, slowAxes] = [createFft(n / 2), planAxes(lengths.slice(0, -1), n / 2 + 1)];
  const cos = Float64Array.from({ length: n / 2 + 1 }, (_, k) => Math.cos((2 * Math.PI * k) / n));
  const sin = Float64Array.from({ length: n / 2 + 1 }, (_, k) => Math.sin((2 * Math.PI * k) / n));
  const line = new Float64Array(n + 2);
  const packed = line.subarray(0, n);
  let copy: Float64Array | undefined;

  // Even and odd samples ride as the two parts of a half-length transform; this butterfly parts (+1) or joins (−1) them.
  const butterfly = (from: Float64Array, source: number, to: Float64Array, target: number, sign: number): void => {
    for (let k = 0; k <= n / 2; k++) {
      const a = source + 2 * k;
      const b = source + n - 2 * k;
      const re = from[a] - from[b];
      const im = from[a + 1] + from[b + 1];
      to[target + 2 * k] = 0.5 * (from[a] + from[b] + sign * cos[k] * im - sin[k] * re);
      to[target + 2 * k + 1] = 0.5 * (from[a + 1] - from[b + 1] - sign * cos[k] * re - sin[k] * im);
    }
  };

  return {
    bins,
    forward(data, spectrum = new Float64Array(2 * bins)) {
      checkLength("real array", data, size);
      for (let row = 0; row < rows; row++) {
        for (let i = 0; i < n; i++) line[i] = data[row * n + i];
        half.forward(packed);
        line.copyWithin(n, 0, 2);
        butterfly(line, 0, spectrum, row * (n + 2), 1);
      }
      return slowAxes.forward(spectrum);
    },
    inverse(spectrum, data = new Float64Array(size)) {
      checkLength("spectrum", spectrum, 2 * bins);
      checkLength("real array", data, size);
      copy ??= new Float64Array(2 * bins);
      copy.set(spectrum);
      slowAxes.inverse(copy);
      for (let row = 0; row < rows; row++) {
        // The first and last bins of a real signal are real.
        copy[row * (n + 2) + 1] = copy[row * (n + 2) + n + 1] = 0;
        butterfly(copy, row * (n + 2), line, 0, -1);
        data.set(half.inverse(packed), row * n);
      }
      return data;
    },
  };
}
