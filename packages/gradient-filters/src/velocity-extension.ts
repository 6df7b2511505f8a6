import { bandPass, type LowPass } from "./angle-bands.ts";
import { type BackgroundOptions, createBackground } from "./background.ts";
import { checkOption } from "./check-option.ts";
import { cropColumns, padColumns, padded } from "./columns.ts";
import { checkGradient, type GradientFilter } from "./gradient-filter.ts";
import { type Reference, referenceVelocities, weighByReference } from "./reference-velocities.ts";
import { scratch } from "./scratch.ts";
import { StationaryLowPass } from "./stationary-low-pass.ts";

export interface FrequencyScalingOptions extends BackgroundOptions {
  /** The number of reference velocities. By default they are 0.6 `edge` (12%) apart, or 50% in the symmetric form. */
  readonly references?: number;
  /**
   * Σ √U F √U, which is symmetric and positive semi-definite, in place of Σ F U. It couples only nodes that share a
   * reference, so it leaves the velocity's pattern in its output, the more so the more references there are.
   */
  readonly symmetric?: boolean;
}

export interface VelocityExtensionOptions extends FrequencyScalingOptions {
  /** The band of Θ to pass, in degrees: 0 is transmission and 180 is back-scattering. */
  readonly scatteringAngle: readonly [low: number, high: number];
}

/**
 * Kazei's scattering-angle filter for a gradient at one frequency. A partition of unity U splits the gradient among
 * reference velocities, and each part gets the stationary filter F of |K| = (2ω/v) sin(Θ/2).
 */
export function velocityExtensionFilter(options: VelocityExtensionOptions): GradientFilter {
  return bandPass(options.velocity.grid, options.scatteringAngle, extendInVelocity(options));
}

/** Keeps of a broadband gradient what data at `frequency` could have given, |K| ≤ 2ω/v. */
export function frequencyScalingFilter(options: FrequencyScalingOptions): GradientFilter {
  const filter = extendInVelocity(options)(1);
  const { grid } = options.velocity;
  return (gradient) => {
    checkGradient(grid, gradient);
    return filter(gradient);
  };
}

function extendInVelocity(options: FrequencyScalingOptions): LowPass {
  const background = createBackground(options);
  const { backend, grid, range, omega, edge } = background;
  const { symmetric = false } = options;
  const ratio = symmetric ? 1.5 : 1 + 0.6 * edge;
  const { references: count = 1 + Math.ceil(Math.log(range[1] / range[0]) / Math.log(ratio)) } = options;
  checkOption(
    "references",
    count,
    Number.isInteger(count) && count >= 1 && count <= 1000,
    "a whole number from 1 to 1000",
  );
  const references = referenceVelocities(background, count);
  const [size, stride] = [background.velocity.length, padded(grid.nz)];

  return (fraction) => {
    const cutoffs = references.map(({ centre }) => (2 * omega * fraction) / centre);
    const lowPass = new StationaryLowPass(backend, grid, [cutoffs[cutoffs.length - 1], cutoffs[0]], edge);
    return (gradient) => {
      const work = scratch(backend, { ...lowPass.layout, velocity: size, whole: size, part: size, result: size });
      const { velocity, whole, part, result } = work;
      const root = Number(symmetric);
      const weigh = (
        { slower, centre, faster, top, bottom }: Reference,
        input: Float32Array,
        output: Float32Array,
      ): void =>
        backend.compile(weighByReference)({
          slower,
          centre,
          faster,
          top,
          bottom,
          size,
          stride,
          velocity,
          root,
          input,
          output,
          add: Number(output === result),
        });
      velocity.set(background.velocity);
      padColumns(grid, gradient, whole);
      lowPass.prepare(work);
      if (symmetric) result.fill(0);
      for (const [i, reference] of references.entries()) {
        weigh(reference, whole, part);
        lowPass.add(work, part, cutoffs[i], reference);
        if (!symmetric) continue;
        lowPass.take(work, part, reference);
        weigh(reference, part, result);
      }
      if (!symmetric) lowPass.take(work, result, { top: 0, bottom: grid.nz });
      return cropColumns(grid, result);
    };
  };
}
