import { createResampler, type EarthModel, type Parameter, regrid, smooth } from "@ewald/grid";
import type { Context } from "./setting.ts";

/**
 * The model with all that has changed since the start smoothed, and what the start knew (a sea floor, a salt body)
 * left sharp. Velocity is smoothed as slowness, which keeps traveltimes. Fixed cells take no part in the average.
 */
export function smoothUpdate(
  model: EarthModel,
  parameters: readonly Parameter[],
  sigma: { x: number; z: number },
  free: Float32Array,
  { start, bounds }: Context,
): EarthModel {
  const { grid } = model;
  const coarse = regrid(grid, Math.max(grid.dx, sigma.x / 3), Math.max(grid.dz, sigma.z / 3));
  const [down, up] = [createResampler(grid, coarse), createResampler(coarse, grid)];
  const blur = (data: Float32Array): Float32Array =>
    up.apply(smooth({ grid: coarse, data: down.apply(data) }, sigma).data);
  const cover = blur(free);

  const smoothed = parameters.map((parameter) => {
    const [now, before] = [model[parameter], start[parameter]] as Float32Array[];
    const turn = (value: number): number => (parameter === "velocity" ? 1 / value : value);
    const [low, high] = bounds[parameter].map(turn).sort((a, b) => a - b);
    const update = blur(now.map((value, i) => free[i] * (turn(value) - turn(before[i]))));
    const blend = (value: number, i: number): number =>
      turn(Math.min(Math.max(turn(value) + update[i] / cover[i], low), high));
    return [parameter, before.map((value, i) => (free[i] > 0 && cover[i] > 0 ? blend(value, i) : value))];
  });
  return { ...model, ...Object.fromEntries(smoothed) };
}
