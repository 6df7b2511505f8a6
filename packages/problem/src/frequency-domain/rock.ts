import { maskAbove, waterDepths } from "@ewald/gradient-filters";
import { createModelResampler, type EarthModel, type Grid, gardnerRule, type ModelGradient } from "@ewald/grid";
import { defineKernel } from "@ewald/kernel";
import { cacheOf } from "../cache.ts";
import type { Context } from "../context.ts";
import { eachCell, operand } from "../loops/each-cell.ts";
import type { Loops } from "../loops/loops.ts";
import type { GradientRequest, GradientResult } from "../term.ts";
import type { FrequencyDomainOptions } from "./stage.ts";

export type Rock = NonNullable<FrequencyDomainOptions["rock"]>;

const WATER = { density: 1000, quality: 1e6 };

/** A stage's first model, with what its rock adds. */
export interface Rocked {
  readonly model: EarthModel;
  readonly rock?: Rock;
  /** Whether the density is the rock's, and so follows the velocity. */
  readonly tied?: boolean;
}

/** Adds the density and Q of a `rock` under the start's water. What the model has of its own stays. */
export function withRock(model: EarthModel, rock: Rock | undefined, context: Context): Rocked {
  if (!rock) return { model };
  const { gardner, quality } = rock;
  const { grid, velocity: data } = context.start;
  const solid = cacheOf(context)(context, "solid", () => maskAbove(grid, waterDepths({ grid, data }), 0));
  const { velocity } = model;
  const result = { ...model };
  if (gardner && !model.density) {
    result.density = new Float32Array(velocity.length).fill(WATER.density);
    for (let i = 0; i < solid.length; i++) if (solid[i]) result.density[i] = gardner * gardnerRule(velocity[i]);
  }
  if (quality && !model.quality) {
    result.quality = new Float32Array(velocity.length).fill(WATER.quality);
    for (let i = 0; i < solid.length; i++)
      if (solid[i]) result.quality[i] = quality * (velocity[i] / 2000) * Math.sqrt(velocity[i] / 2000);
  }
  return { model: result, rock, tied: result.density !== model.density };
}

/** Gardner's density at a `velocity`, from its value `before`, and its slope. */
const followVelocity = defineKernel(
  "followVelocity",
  { n: "int", before: "floats", density: "floats", velocity: "floats", out: "floats", slope: "floats" },
  (k, { n, before, density, velocity, out, slope }) =>
    eachCell(k, n, ({ read, write }) => {
      const value = read(density).mul(read(velocity).div(read(before)).sqrt().sqrt());
      write(out, value);
      write(slope, value.div(read(velocity).mul(4)));
    }),
);

/** What the solver is given for a trial model, and the way back for a gradient. */
export interface Medium {
  readonly model: EarthModel;
  /** What a change of the trial does to `model`. */
  change(ofTrial: ModelGradient): ModelGradient;
  gradient(
    request: GradientRequest,
    of: (request: GradientRequest) => Promise<GradientResult>,
  ): Promise<GradientResult>;
}

/**
 * Adds a rock's density, Q and dispersion to the trial models of one frequency and grid. They are made on the start's
 * grid, where the sea floor is sharp, and then averaged. Density follows each change of velocity; its Q waits for the next stage.
 */
export function createMedium(
  first: Rocked,
  frequency: number,
  grid: Grid,
  { resampler, multiply, addScaled, backend, cache }: Loops,
): (trial: EarthModel) => Medium {
  const { rock, tied } = first;
  if (!rock) return (model) => ({ model, change: (same) => same, gradient: (request, of) => of(request) });
  const onGrid = cache(first, "on grids", () => createModelResampler(first.model, resampler));
  const { velocity: before, density, quality } = onGrid(grid);
  const shift = Math.log(frequency / (rock.frequency ?? frequency)) / Math.PI;
  const usual = quality?.map((q) => 1 + shift / q);
  return (trial) => {
    const own = trial.quality;
    const dispersion = own ? own.map((q) => 1 + shift / q) : usual;
    const dispersed = (values: Float32Array): Float32Array =>
      dispersion ? multiply(new Float32Array(values.length), 1, values, dispersion) : values;
    /** The values times the dispersed velocity's derivative by the model's own Q. */
    const byQuality = (values: Float32Array): Float32Array =>
      values.map((value, i) => (-shift * trial.velocity[i] * value) / (own as Float32Array)[i] ** 2);
    const model = { ...trial, velocity: dispersed(trial.velocity), quality: own ?? quality };
    const slope = new Float32Array(tied ? before.length : 0);
    if (tied && density) {
      model.density = new Float32Array(before.length);
      backend.compile(followVelocity)({
        n: before.length,
        before,
        density,
        velocity: operand(trial.velocity, before.length),
        out: model.density,
        slope,
      });
    }
    return {
      model,
      change({ velocity = new Float32Array(before.length), ...others }) {
        const sum = dispersed(velocity);
        if (others.quality) addScaled(sum, 1, byQuality(others.quality));
        return {
          ...others,
          velocity: sum,
          ...(tied && { density: multiply(new Float32Array(slope.length), 1, velocity, slope) }),
        };
      },
      async gradient(request, of) {
        const bands = request.bands && { ...request.bands, density: request.bands.velocity };
        const parameters = [
          ...new Set(["velocity", ...(tied ? ["density" as const] : []), ...request.parameters] as const),
        ];
        const result = await of({ ...request, parameters, ...(tied && { bands }) });
        const chained = (given: GradientResult["gradient"]): GradientResult["gradient"] => {
          const { velocity, density, quality, shear } = given;
          if (quality && velocity) addScaled(quality, 1, byQuality(velocity));
          const sum = velocity && dispersed(velocity);
          if (!(tied && sum && density)) return { velocity: sum, density, quality, shear };
          addScaled(sum, 1, multiply(density, 1, density, slope));
          return { velocity: sum, quality, shear };
        };
        return {
          ...result,
          gradient: chained(result.gradient),
          filtered: result.filtered && chained(result.filtered),
        };
      },
    };
  };
}
