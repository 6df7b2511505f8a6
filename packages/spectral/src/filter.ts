import { createFft, fftLength } from "./fft.ts";

export type Samples = Float32Array | Float64Array;

/** A linear filter of traces that lie end to end. `output` may be `input`, and defaults to a new array of its type. */
export interface Filter {
  apply<T extends Samples>(input: T, output?: T): T;
  adjoint<T extends Samples>(input: T, output?: T): T;
}

/** The real and imaginary gain at a frequency in Hz, with the sign of `createFft`: a delay τ is e^{−2πifτ}. */
export type Response = (frequency: number) => readonly [number, number];

/** Copies a trace into the real (`part` 0) or imaginary parts of `line`, and says whether it holds anything. */
function interleave(line: Float64Array, part: number, input: Samples, first: number, samples: number): boolean {
  let live = false;
  for (let t = 0; t < samples; t++) {
    line[2 * t + part] = input[first + t];
    if (input[first + t] !== 0) live = true;
  }
  return live;
}

function separate(line: Float64Array, part: number, output: Samples, first: number, samples: number): void {
  for (let t = 0; t < samples; t++) output[first + t] = line[2 * t + part];
}

function applyGains(line: Float64Array, gains: Float64Array, sign: number): void {
  const n = line.length / 2;
  for (let k = 0; k < n; k++) {
    const bin = Math.min(k, n - k);
    const re = gains[2 * bin];
    const im = k === 0 || 2 * k === n ? 0 : (bin === k ? sign : -sign) * gains[2 * bin + 1];
    const x = line[2 * k];
    line[2 * k] = re * x - im * line[2 * k + 1];
    line[2 * k + 1] = re * line[2 * k + 1] + im * x;
  }
}

/** Filters traces of `samples` by the gains of bins 0 to N/2 of a transform of length N. */
export function filterByGains(samples: number, gains: Float64Array): Filter {
  const n = gains.length - 2;
  const [fft, line] = [createFft(n), new Float64Array(2 * n)];
  const run = <T extends Samples>(sign: number, input: T, output = input.slice() as T): T => {
    if (input.length % samples !== 0 || output.length !== input.length)
      throw new RangeError(`Cannot filter ${input.length} numbers into ${output.length} as traces of ${samples}.`);
    // A real filter keeps real and imaginary parts apart, so each transform carries two traces.
    for (let first = 0; first < input.length; first += 2 * samples) {
      const starts = first + samples < input.length ? [first, first + samples] : [first];
      line.fill(0);
      const live = starts.map((start, part) => interleave(line, part, input, start, samples));
      applyGains(fft.forward(line), gains, sign);
      fft.inverse(line);
      // A dead trace must not pick up its partner's rounding errors.
      for (const [part, start] of starts.entries())
        if (live[part]) separate(line, part, output, start, samples);
        else output.fill(0, start, start + samples);
    }
    return output;
  };
  return { apply: (input, output) => run(1, input, output), adjoint: (input, output) => run(-1, input, output) };
}

/** The filter with a given `response`. Traces are padded to at least twice their length, so ends do not wrap. */
export function createFilter({ samples, dt }: { samples: number; dt: number }, response: Response): Filter {
  if (!(Number.isInteger(samples) && samples > 0 && dt > 0))
    throw new RangeError(`Cannot filter ${samples} samples at an interval of ${dt}; both must be positive.`);
  const n = fftLength(2 * samples);
  const gains = new Float64Array(n + 2);
  for (let k = 0; k <= n / 2; k++) gains.set(response(k / (n * dt)), 2 * k);
  return filterByGains(samples, gains);
}
