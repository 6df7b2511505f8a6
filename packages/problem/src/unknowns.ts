import {
  createModelResampler,
  type EarthModel,
  type Grid,
  type InvertedProperty,
  type ModelGradient,
  regrid,
  resampleModel,
} from "@ewald/grid";
import type { Bounds } from "./context.ts";
import type { Loops } from "./loops/loops.ts";

/**
 * A stage's unknowns are the logarithms of each parameter over its value at the start of the stage, one parameter after
 * another. They have no units, so that one step length suits velocity and density, and they keep the model positive.
 * Fixed cells ignore them.
 */
export interface Unknowns {
  readonly grid: Grid;
  readonly parameters: readonly InvertedProperty[];
  /** The stage's first model on `grid`. */
  readonly first: EarthModel;
  readonly length: number;
  /** The share of each node of `grid` that may change. */
  free(): Float32Array;
  readonly bounds: { readonly lower: Float32Array; readonly upper: Float32Array };
  /** The view of a vector that belongs to one parameter. */
  part(x: Float32Array, parameter: InvertedProperty): Float32Array;
  onGrid(grid: Grid): Mapping;
  /** The model on the grid of the start. */
  model(x: Float32Array): EarthModel;
}

export interface Mapping {
  model(x: Float32Array): EarthModel;
  /** The first-order change that a step along `direction` makes to `model`. */
  change(direction: Float32Array, model: EarthModel): ModelGradient;
  /** Adds `weight` times the chain rule's image of a gradient, taken at `model`, to `sum`. */
  addGradient(sum: Float32Array, weight: number, gradient: ModelGradient, model: EarthModel): void;
}

interface Options {
  readonly model: EarthModel;
  readonly parameters: readonly InvertedProperty[];
  /** The finest grid that a solver will use. */
  readonly finest: Grid;
  /** On the model's grid. */
  readonly free: Float32Array;
  readonly bounds: Required<Bounds>;
  readonly loops: Loops;
}

/** The solver's nodes from the top of the model down, but no finer than the model, which could not hold more. */
function gridOfUnknowns(model: Grid, solver: Grid): Grid {
  if (solver.dx < model.dx || solver.dz < model.dz)
    return regrid(model, Math.max(solver.dx, model.dx), Math.max(solver.dz, model.dz));
  return { ...solver, nz: solver.nz - Math.round((model.z0 - solver.z0) / solver.dz), z0: model.z0 };
}

/** out ← ln(limit / values). */
function logRatios(out: Float32Array, limit: number, values: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.log(limit / values[i]);
}

export function createUnknowns({ model, parameters, finest, free, bounds, loops }: Options): Unknowns {
  const { addScaled, clamp, grow, multiply, resampler } = loops;
  const grid = gridOfUnknowns(model.grid, finest);
  const size = grid.nx * grid.nz;
  const resample = createModelResampler(model, resampler);
  const resampled = new Map<string, EarthModel>();
  const firstOn = (target: Grid): EarthModel => {
    const key = JSON.stringify(target);
    if (!resampled.has(key)) resampled.set(key, resample(target));
    return resampled.get(key) as EarthModel;
  };
  const first =
    grid.dx === finest.dx && grid.dz === finest.dz ? resampleModel(firstOn(finest), grid, resampler) : firstOn(grid);
  const values = (of: EarthModel, parameter: InvertedProperty): Float32Array => of[parameter] as Float32Array;
  const part = (x: Float32Array, parameter: InvertedProperty): Float32Array => {
    const from = parameters.indexOf(parameter) * size;
    return x.subarray(from, from + size);
  };
  const changed = (base: EarthModel, update: (parameter: InvertedProperty) => Float32Array): EarthModel => ({
    ...base,
    ...Object.fromEntries(parameters.map((parameter) => [parameter, update(parameter)])),
  });

  /** A cell that starts beyond a bound may stay where it is. */
  const limit = (side: 0 | 1, least: number, most: number): Float32Array => {
    const x = new Float32Array(parameters.length * size);
    for (const parameter of parameters)
      logRatios(part(x, parameter), bounds[parameter][side], values(first, parameter));
    return clamp(x, least, most);
  };

  const freeOn = (target: Grid): Float32Array =>
    loops.cache(free, JSON.stringify(target), () => clamp(resampler(model.grid, target).apply(free), 0, 1));
  const toStart = resampler(grid, model.grid);
  return {
    grid,
    parameters,
    first,
    length: parameters.length * size,
    bounds: { lower: limit(0, -Infinity, 0), upper: limit(1, 0, Infinity) },
    free: () => freeOn(grid),
    part,
    onGrid(target) {
      const base = firstOn(target);
      const { apply, adjoint } = resampler(grid, target);
      const share = freeOn(target);
      return {
        model: (x) => changed(base, (parameter) => grow(apply(part(x, parameter)), values(base, parameter), share)),
        change(direction, at) {
          const change: ModelGradient = {};
          for (const parameter of parameters) {
            const relative = multiply(new Float32Array(share.length), 1, apply(part(direction, parameter)), share);
            change[parameter] = multiply(relative, 1, relative, values(at, parameter));
          }
          return change;
        },
        addGradient(sum, weight, gradient, at) {
          const scaled = new Float32Array(share.length);
          for (const parameter of parameters) {
            multiply(scaled, 1, gradient[parameter] as Float32Array, values(at, parameter));
            addScaled(part(sum, parameter), 1, adjoint(multiply(scaled, weight, scaled, share)));
          }
        },
      };
    },
    model: (x) =>
      changed(model, (parameter) => {
        const before = values(model, parameter);
        const after = clamp(grow(toStart.apply(part(x, parameter)), before, free), ...bounds[parameter]);
        // A fluid is under any bound on its shear velocity, and stays there.
        return before.includes(0) ? after.map((value, i) => before[i] && value) : after;
      }),
  };
}
