import { defineKernel } from "@ewald/kernel";
import { angleBands, bandPass, type LowPass } from "./angle-bands.ts";
import { type BackgroundOptions, createBackground } from "./background.ts";
import { checkOption } from "./check-option.ts";
import { cropColumns, padColumns, padded } from "./columns.ts";
import { quarterCosine } from "./cosine.ts";
import type { GradientFilter } from "./gradient-filter.ts";
import { matrixProduct } from "./matrix-product.ts";
import { scratch } from "./scratch.ts";
import { StationaryLowPass } from "./stationary-low-pass.ts";

interface ExtensionOptions extends BackgroundOptions {
  /** Samples of ζ from zero up. By default enough to resolve k_ζ to 0.4 `edge` (8%) at the fastest velocity. */
  readonly lags?: number;
}

export interface TimeLagOptions extends ExtensionOptions {
  /** The band of Θ to pass, in degrees: 0 is transmission and 180 is back-scattering. */
  readonly scatteringAngle: readonly [low: number, high: number];
}

export interface GradientByAngleOptions extends ExtensionOptions {
  /** The rising limits of the bins of Θ, in degrees. */
  readonly scatteringAngles: readonly number[];
}

/**
 * Alkhalifah's scattering-angle filter for a gradient g at one frequency. It is extended over the velocity-scaled
 * time lag as g cos(2ωζ/v), transformed to (K, k_ζ), muted by sin(Θ/2) = |K|/k_ζ, and summed back to ζ = 0.
 */
export function timeLagFilter(options: TimeLagOptions): GradientFilter {
  return bandPass(options.velocity.grid, options.scatteringAngle, extendInTimeLag(options));
}

/** Splits a gradient into one field for each bin of Θ by the time-lag extension. Bins from 0° to 180° sum to it. */
export function gradientByAngle(options: GradientByAngleOptions): (gradient: Float32Array) => Float32Array[] {
  return angleBands(options.velocity.grid, options.scatteringAngles, extendInTimeLag(options));
}

/** Samples of k_ζ above 2ω/v at the slowest velocity, which keep its peak clear of the Nyquist wavenumber. */
const MARGIN = 3;

/** Fills lag j with cos(jπ `nyquistVelocity`/v) times lag 0, by Chebyshev's recurrence. */
const extend = defineKernel(
  "extendOverLags",
  { size: "int", lags: "int", nyquistVelocity: "float", velocity: "floats", extended: "floats" },
  (k, { size, lags, nyquistVelocity, velocity, extended }) =>
    k.loop(0, size, k.lanes, (i) => {
      const half = quarterCosine(k.vector(nyquistVelocity).div(velocity.load(i).max(nyquistVelocity)));
      const cosine = half.mul(half).mul(2).sub(1);
      const [before, now] = [k.variable(extended.load(i).mul(cosine)), k.variable(extended.load(i))];
      k.loop(1, lags, 1, (lag) => {
        const next = cosine.mul(2).mul(now.get()).sub(before.get());
        before.set(now.get());
        now.set(next);
        extended.store(lag.mul(size).add(i), next);
      });
    }),
);

/** The cosine transform from lag j to k_ζ = m + ½ steps, with the far half of the lags tapered. Its rows sum to lag 0. */
function lagTransform(lags: number): Float32Array {
  return Float32Array.from({ length: lags * lags }, (_, i) => {
    const [m, j] = [Math.floor(i / lags), i % lags];
    const taper = Math.cos(Math.PI * Math.max(0, j / lags - 0.5)) ** 2;
    return ((j ? 2 : 1) / lags) * taper * Math.cos((Math.PI * j * (m + 0.5)) / lags);
  });
}

function extendInTimeLag(options: ExtensionOptions): LowPass {
  const background = createBackground(options);
  const { backend, grid, range, omega, edge } = background;
  const { lags = Math.ceil(range[1] / range[0] / (0.4 * edge)) + MARGIN } = options;
  checkOption("lags", lags, Number.isInteger(lags) && lags >= 4 && lags <= 4000, "a whole number from 4 to 4000");
  const nyquistVelocity = range[0] * (1 - MARGIN / lags);
  const step = (2 * omega) / nyquistVelocity / lags;
  const transform = lagTransform(lags);
  const size = background.velocity.length;
  const rows = { top: 0, bottom: grid.nz };
  // Lags are made and transformed a few columns at a time, so that only the transformed volume is held whole.
  const batch = padded(grid.nz) * Math.min(grid.nx, 8);

  return (fraction) => {
    const cutoff = (m: number): number => fraction * (m + 0.5) * step;
    const lowPass = new StationaryLowPass(backend, grid, [(2 * omega * fraction) / range[1], cutoff(lags - 1)], edge);
    const volumes = {
      velocity: size,
      whole: size,
      transform: lags * lags,
      extended: lags * batch,
      slices: lags * size,
    };
    return (gradient) => {
      const work = scratch(backend, { ...lowPass.layout, ...volumes });
      const { velocity, whole, extended, slices } = work;
      velocity.set(background.velocity);
      work.transform.set(transform);
      padColumns(grid, gradient, whole);
      for (let first = 0; first < size; first += batch) {
        const columns = Math.min(batch, size - first);
        extended.set(whole.subarray(first, first + columns));
        backend.compile(extend)({ size: columns, lags, nyquistVelocity, velocity: velocity.subarray(first), extended });
        backend.compile(matrixProduct)({
          rows: lags,
          inner: lags,
          columns,
          a: work.transform,
          aRow: lags,
          aInner: 1,
          b: extended,
          bRow: columns,
          c: slices.subarray(first),
          cRow: size,
        });
      }
      lowPass.prepare(work);
      for (let m = 0; m < lags; m++) lowPass.add(work, slices.subarray(m * size), cutoff(m), rows);
      lowPass.take(work, whole, rows);
      return cropColumns(grid, whole);
    };
  };
}
