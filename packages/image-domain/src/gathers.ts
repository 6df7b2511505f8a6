import { InputError } from "@ewald/grid";
import { createRealFft, fftLength, tukey } from "@ewald/spectral";
import type { ExtendedImage } from "./extended-image.ts";

export interface GatherAxis {
  readonly count: number;
  readonly start: number;
  readonly step: number;
}

/** A common-image gather. The sample of trace i at depth index j is `data[i * depth.count + j]`. */
export interface ImageGather {
  /** In metres: the image's nearest column to the one asked for. */
  readonly x: number;
  /** Subsurface half-offset in metres, or reflection angle in degrees. */
  readonly traces: GatherAxis;
  readonly depth: GatherAxis;
  readonly data: Float32Array;
}

/** The image against subsurface half-offset and depth at `x` metres. */
export function offsetGather({ grid, lags, data }: ExtendedImage, x: number): ImageGather {
  const { nx, nz, dx, dz, x0, z0 } = grid;
  const ix = Math.round((x - x0) / dx);
  if (!(ix >= 0 && ix < nx))
    throw new InputError(
      "outside-model",
      `A gather at x = ${x} m is outside the image, which spans ${x0} to ${Math.round(x0 + (nx - 1) * dx)} m. Move it inside.`,
      { x },
    );
  const count = 2 * lags + 1;
  const gather = new Float32Array(count * nz);
  for (let i = 0; i < count; i++) gather.set(data.subarray((i * nx + ix) * nz, (i * nx + ix + 1) * nz), i * nz);
  return {
    x: x0 + ix * dx,
    traces: { count, start: -lags * dx, step: dx },
    depth: { count: nz, start: z0, step: dz },
    data: gather,
  };
}

export interface AngleSampling {
  /** The largest reflection angle in degrees. Default 40. */
  readonly maxAngle?: number;
  /** In degrees. Default 2. */
  readonly step?: number;
}

/**
 * The slant stack A(z, γ) = Σ_h I(z + h·tan γ, h) at `x` metres. The reflection angle γ is (180° − Θ)/2, with a sign:
 * that of the side of the source that the receiver is on.
 */
export function angleGather(
  image: ExtendedImage,
  x: number,
  { maxAngle = 40, step = 2 }: AngleSampling = {},
): ImageGather {
  if (!(maxAngle > 0 && maxAngle <= 80 && step >= 0.1 && step <= maxAngle))
    throw new InputError(
      "bad-option",
      `maxAngle is ${maxAngle} and step is ${step}; give degrees with 0.1 ≤ step ≤ maxAngle ≤ 80.`,
      { maxAngle, step },
    );
  const offsets = offsetGather(image, x);
  const { traces, depth } = offsets;
  const side = Math.floor(maxAngle / step);
  const slope = (angle: number): number => Math.tan((angle * Math.PI) / 180) / depth.step;
  const length = fftLength(depth.count + 1 + Math.ceil(-traces.start * slope(maxAngle)));
  const fft = createRealFft(length);
  const taper = tukey(traces.count + 2, 0.5);
  const spectra = Array.from({ length: traces.count }, (_, i) => {
    const padded = new Float64Array(length);
    padded.set(offsets.data.subarray(i * depth.count, (i + 1) * depth.count));
    return fft.forward(padded).map((value) => value * taper[i + 1]);
  });

  const data = new Float32Array((2 * side + 1) * depth.count);
  for (let angle = -side; angle <= side; angle++) {
    const sum = new Float64Array(2 * fft.bins);
    for (const [i, spectrum] of spectra.entries()) {
      const turn = (2 * Math.PI * (traces.start + i * traces.step) * slope(angle * step)) / length;
      const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
      for (let k = 0, re = 1, im = 0; k < sum.length; k += 2) {
        sum[k] += re * spectrum[k] - im * spectrum[k + 1];
        sum[k + 1] += re * spectrum[k + 1] + im * spectrum[k];
        const next = re * cos - im * sin;
        im = re * sin + im * cos;
        re = next;
      }
    }
    data.set(fft.inverse(sum).subarray(0, depth.count), (angle + side) * depth.count);
  }
  return { ...offsets, traces: { count: 2 * side + 1, start: -side * step, step }, data };
}
