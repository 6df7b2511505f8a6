import { InputError, type Point, type WavefieldBlock } from "@ewald/grid";
import { checkPositive } from "./check-positive.ts";
import { DEFAULT_WINDOW, type SlantStackWindow, windowRadius } from "./window.ts";

export interface PointStackOptions {
  readonly wavefield: WavefieldBlock;
  /** The shot's place in the block; 0 by default. */
  readonly shot?: number;
  readonly point: Point;
  /** In Hz. */
  readonly frequency: number;
  /** At the point, in m/s. */
  readonly velocity: number;
  /** Three wavelengths by default. */
  readonly window?: SlantStackWindow;
}

/** Complex stacks. A wave A exp(iω p·x) peaks at its slowness p, with its own amplitude and its phase at the point. */
export interface Stacks {
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
  readonly amplitude: Float32Array;
}

/** The slant stack at a point for `angles` directions, of which j is 360° j/`angles` from +x toward +z, which is down. */
export function dispersionCircle(options: PointStackOptions & { readonly angles?: number }): Stacks {
  const { velocity, angles = 72 } = options;
  checkCount("angles", angles);
  const turn = (2 * Math.PI) / angles;
  return stackAtPoint(options, angles, (j) => [Math.cos(j * turn) / velocity, Math.sin(j * turn) / velocity]);
}

/**
 * The slant stack at a point over a square of slownesses, `samples` (101) on a side, out to `maxSlowness` (1.5/velocity)
 * in s/m. The value for px = `slowness[i]` and pz = `slowness[j]` is at `i * samples + j`.
 */
export function slownessPlane(
  options: PointStackOptions & { readonly samples?: number; readonly maxSlowness?: number },
): Stacks & { readonly slowness: Float32Array } {
  const { velocity, samples = 101, maxSlowness } = options;
  checkCount("samples", samples);
  if (maxSlowness !== undefined) checkPositive("maxSlowness", maxSlowness, "s/m");
  const slowness = Float32Array.from(
    { length: samples },
    (_, i) => (maxSlowness ?? 1.5 / velocity) * ((2 * i) / (samples - 1) - 1),
  );
  return {
    slowness,
    ...stackAtPoint(options, samples ** 2, (i) => [slowness[Math.floor(i / samples)], slowness[i % samples]]),
  };
}

function checkCount(option: string, value: number): void {
  if (!Number.isInteger(value) || value < 2 || value > 4096)
    throw new InputError(
      "bad-slant-stack",
      `The slant stack's ${option} is ${value}; give a whole number from 2 to 4096.`,
      { option, value },
    );
}

/** Σ W(d) u(point + d) exp(−iω p·d) / Σ W(d) for each of `count` slownesses p. */
function stackAtPoint(
  options: PointStackOptions,
  count: number,
  slowness: (index: number) => [number, number],
): Stacks {
  const {
    wavefield: { grid, width, data },
    shot = 0,
    point,
    frequency,
    velocity,
    window = DEFAULT_WINDOW,
  } = options;
  const { nx, nz, dx, dz, x0, z0 } = grid;
  checkPositive("frequency", frequency, "Hz");
  checkPositive("velocity", velocity, "m/s");
  if (!Number.isInteger(shot) || shot < 0 || shot >= width)
    throw new InputError("bad-slant-stack", `The slant stack's shot is ${shot}; the block holds 0 to ${width - 1}.`, {
      shot,
      width,
    });
  const [x1, z1] = [x0 + (nx - 1) * dx, z0 + (nz - 1) * dz];
  if (!(point.x >= x0 && point.x <= x1 && point.z >= z0 && point.z <= z1))
    throw new InputError(
      "bad-slant-stack",
      `The slant stack's point (${point.x}, ${point.z}) is off the grid, which spans (${x0}, ${z0}) to (${x1}, ${z1}) m.`,
      { point },
    );

  const radius = windowRadius(window, velocity / frequency, grid);
  const near = (nodes: number, offset: (index: number) => number): { index: number; offset: number }[] =>
    Array.from({ length: nodes }, (_, index) => ({ index, offset: offset(index) })).filter(
      (node) => Math.abs(node.offset) < radius,
    );
  const [columns, rows] = [near(nx, (ix) => x0 + ix * dx - point.x), near(nz, (iz) => z0 + iz * dz - point.z)];
  const taper = columns.flatMap((x) =>
    rows.map((z) => Math.max(0, 1 - (x.offset ** 2 + z.offset ** 2) / radius ** 2) ** 2),
  );
  const total = taper.reduce((sum, weight) => sum + weight);
  const [windowedRe, windowedIm] = [shot, shot + width].map((lane) =>
    Float64Array.from(
      columns.flatMap((x, i) =>
        rows.map((z, j) => (data[2 * width * (x.index * nz + z.index) + lane] * taper[i * rows.length + j]) / total),
      ),
    ),
  );

  const [real, imaginary] = [new Float32Array(count), new Float32Array(count)];
  for (let index = 0; index < count; index++) {
    const [kx, kz] = slowness(index).map((p) => -2 * Math.PI * frequency * p);
    const [cosZ, sinZ] = [Math.cos, Math.sin].map((wave) => rows.map(({ offset }) => wave(kz * offset)));
    for (const [i, { offset }] of columns.entries()) {
      let re = 0;
      let im = 0;
      for (let j = 0, at = i * rows.length; j < rows.length; j++, at++) {
        re += windowedRe[at] * cosZ[j] - windowedIm[at] * sinZ[j];
        im += windowedRe[at] * sinZ[j] + windowedIm[at] * cosZ[j];
      }
      const [cos, sin] = [Math.cos(kx * offset), Math.sin(kx * offset)];
      real[index] += re * cos - im * sin;
      imaginary[index] += re * sin + im * cos;
    }
  }
  return { real, imaginary, amplitude: real.map((re, i) => Math.hypot(re, imaginary[i])) };
}
