import { InputError } from "@ewald/grid";
import { checkTime } from "./checks.ts";
import type { TimeAxis } from "./gather.ts";
import { type KaiserWindow, ON_NODE, type Taps, windowedSinc } from "./windowed-sinc.ts";

/** Both directions take any number of traces that lie end to end, and overwrite `output`, which is not `input`. */
export interface TimeResampler {
  /** The matrix of `apply`: for each output sample, the weights of input samples, all within the input. */
  readonly taps: readonly Taps[];
  apply(input: Float32Array, output?: Float32Array): Float32Array;
  adjoint(input: Float32Array, output?: Float32Array): Float32Array;
}

/** Errors of 2·10⁻⁴ up to 0.78 of the lower Nyquist frequency, and as little let through from 1.22 of it. */
const WINDOW: KaiserWindow = { halfWidth: 12, shape: 8 };

function clipped({ first, weights }: Taps, samples: number): Taps {
  const skipped = Math.max(0, -first);
  return {
    first: Math.min(first + skipped, samples - 1),
    weights: weights.subarray(skipped, Math.max(skipped, samples - first)),
  };
}

function transposed(rows: readonly Taps[], columns: number): Taps[] {
  const result = Array.from({ length: columns }, () => ({ first: 0, weights: [] as number[] }));
  for (const [row, { first, weights }] of rows.entries())
    for (let i = 0; i < weights.length; i++) {
      const column = result[first + i];
      if (column.weights.length === 0) column.first = row;
      column.weights[row - column.first] = weights[i];
    }
  return result.map(({ first, weights }) => ({ first, weights: Float64Array.from(weights, (weight) => weight ?? 0) }));
}

function multiplyTraces(
  rows: readonly Taps[],
  samples: number,
  input: Float32Array,
  given?: Float32Array,
): Float32Array {
  const traces = input.length / samples;
  if (!Number.isInteger(traces) || (given && given.length !== traces * rows.length))
    throw new InputError(
      "size-mismatch",
      `Cannot resample ${input.length} numbers${given ? ` into ${given.length}` : ""}: give whole traces of ` +
        `${samples} samples, which become ${rows.length} each.`,
      { length: input.length, samples },
    );
  const output = given ?? new Float32Array(traces * rows.length);
  // Four traces share each weight and keep four additions in flight; a short last group repeats its last trace.
  for (let a = 0; a < traces; a += 4) {
    const [b, c, d] = [1, 2, 3].map((i) => Math.min(a + i, traces - 1) | 0);
    const [inA, inB, inC, inD] = [a, b, c, d].map((trace) => input.subarray(trace * samples));
    for (let row = 0; row < rows.length; row++) {
      const { first, weights } = rows[row];
      let sumA = 0;
      let sumB = 0;
      let sumC = 0;
      let sumD = 0;
      for (let i = 0, t = first | 0; i < weights.length; i++, t++) {
        const weight = weights[i];
        sumA += weight * inA[t];
        sumB += weight * inB[t];
        sumC += weight * inC[t];
        sumD += weight * inD[t];
      }
      output[a * rows.length + row] = sumA;
      output[b * rows.length + row] = sumB;
      output[c * rows.length + row] = sumC;
      output[d * rows.length + row] = sumD;
    }
  }
  return output;
}

/** Band-limited interpolation that removes what the coarser axis cannot carry. Traces are zero outside their axis. */
export function createTimeResampler(from: TimeAxis, to: TimeAxis): TimeResampler {
  checkTime(from);
  checkTime(to);
  const stretch = to.dt > from.dt * (1 + ON_NODE) ? to.dt / from.dt : 1;
  const rows = Array.from({ length: to.samples }, (_, t) =>
    clipped(windowedSinc((to.start + t * to.dt - from.start) / from.dt, WINDOW, stretch), from.samples),
  );
  let columns: Taps[] | undefined;
  return {
    taps: rows,
    apply: (input, output) => multiplyTraces(rows, from.samples, input, output),
    adjoint(input, output) {
      columns ??= transposed(rows, from.samples);
      return multiplyTraces(columns, to.samples, input, output);
    },
  };
}
