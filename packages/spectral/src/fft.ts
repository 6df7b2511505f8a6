import FFT from "fft.js";

/** The length of each axis, slowest first; every length is a power of two. */
export type Shape = number | readonly number[];

/** A reusable plan. It works in place, on real and imaginary parts in turn. */
export interface Fft {
  /** X[k] = Σ x[n] e^{−2πikn/N} along every axis. */
  forward(data: Float64Array): Float64Array;
  /** Undoes `forward`, scale included. */
  inverse(data: Float64Array): Float64Array;
}

/** The least transform length that holds `samples`. */
export function fftLength(samples: number): number {
  if (!(samples >= 0 && samples <= 2 ** 28))
    throw new RangeError(`Cannot transform ${samples} samples; the most is 2^28.`);
  return 2 ** Math.ceil(Math.log2(Math.max(samples, 2)));
}

/** The frequency of each bin in cycles per unit of `spacing`; the upper half is negative. */
export function fftFrequencies(length: number, spacing = 1): Float64Array {
  return Float64Array.from({ length }, (_, k) => (2 * k < length ? k : k - length) / (length * spacing));
}

export function checkLength(name: string, data: ArrayLike<number>, length: number): void {
  if (data.length !== length) throw new RangeError(`The ${name} has ${data.length} numbers; the plan needs ${length}.`);
}

/** Copies `count` complex numbers that lie a step apart, with a factor for each part. */
function copyScaled(
  to: Float64Array,
  at: number,
  toStep: number,
  data: Float64Array,
  from: number,
  step: number,
  count: number,
  re: number,
  im: number,
): void {
  for (let i = 0; i < count; i++, at += toStep, from += step) {
    to[at] = re * data[from];
    to[at + 1] = im * data[from + 1];
  }
}

/** Transforms, in place, an axis of `length` complex numbers that lie `stride` complex numbers apart. */
function planAxis(length: number, stride: number): (data: Float64Array, direction: keyof Fft) => void {
  if (length === 1) return () => {};
  if (length !== fftLength(length))
    throw new RangeError(`A transform length of ${length} is not a power of two; pad to ${fftLength(length)}.`);
  const plan = new FFT(length);
  const [line, result] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  const step = 2 * stride;
  return (data, direction) => {
    // The inverse is the conjugate of the forward transform of the conjugate.
    const [sign, scale] = direction === "forward" ? [1, 1] : [-1, 1 / length];
    for (let block = 0; block < data.length; block += step * length)
      for (let first = block; first < block + step; first += 2) {
        copyScaled(line, 0, 2, data, first, step, length, 1, sign);
        plan.transform(result, line);
        copyScaled(data, first, step, result, 0, 2, length, scale, sign * scale);
      }
  };
}

/** Transforms `lengths`, the slower axes of an array whose faster axes hold `inner` complex numbers. */
export function planAxes(lengths: readonly number[], inner: number): Fft {
  let size = inner;
  const axes = lengths.toReversed().map((length) => {
    const axis = planAxis(length, size);
    size *= length;
    return axis;
  });
  const run = (data: Float64Array, direction: keyof Fft): Float64Array => {
    checkLength("complex array", data, 2 * size);
    for (const axis of axes) axis(data, direction);
    return data;
  };
  return { forward: (data) => run(data, "forward"), inverse: (data) => run(data, "inverse") };
}

/** A complex transform over one or more axes. */
export function createFft(shape: Shape): Fft {
  return planAxes([shape].flat(), 1);
}
