import { type EarthModel, mapModel } from "./earth-model.ts";
import { fillFluid } from "./fill-fluid.ts";
import type { Grid } from "./grid.ts";
import { type ParameterRow, type Property, parameterTable } from "./parameter-table.ts";
import { range } from "./range.ts";
import { createResampler, type Resampler, sameGrid } from "./resample.ts";

/** To and from what is averaged. Each may change its argument. */
type Averaging = Record<"into" | "back", (values: Float32Array) => Float32Array>;

function inverses(values: Float32Array): Float32Array {
  for (let i = 0; i < values.length; i++) values[i] = 1 / values[i];
  return values;
}

// A model is resampled at every stage of an inversion, and a plain loop is several times quicker than `map`.
const averagings: Record<ParameterRow["averaged"], Averaging> = {
  "inverse-square": {
    into(values) {
      for (let i = 0; i < values.length; i++) values[i] = 1 / (values[i] * values[i]);
      return values;
    },
    back(values) {
      for (let i = 0; i < values.length; i++) values[i] = 1 / Math.sqrt(values[i]);
      return values;
    },
  },
  logarithm: {
    into(values) {
      for (let i = 0; i < values.length; i++) values[i] = Math.log(values[i]);
      return values;
    },
    back(values) {
      for (let i = 0; i < values.length; i++) values[i] = Math.exp(values[i]);
      return values;
    },
  },
  inverse: { into: inverses, back: inverses },
  itself: { into: (values) => values, back: (values) => values },
};

/** A property's values on the grid that a resampler leads to. */
type Averager = (resampler: Resampler) => Float32Array;

function clamp(values: Float32Array, low: number, high: number): Float32Array {
  for (let i = 0; i < values.length; i++)
    if (values[i] < low) values[i] = low;
    else if (values[i] > high) values[i] = high;
  return values;
}

function solidAverager(values: Float32Array, { into, back }: Averaging): Averager {
  const [least, most] = range(values);
  const [low, high] = range(into(Float32Array.of(least > 0 ? least / 1.1 : least, most > 0 ? most * 1.1 : most)));
  const linear = into(values.slice());
  return (resampler) => back(clamp(resampler.apply(linear), low, high));
}

function averager(values: Float32Array, name: Property, nz: number): Averager {
  const { averaged, admits }: ParameterRow = parameterTable[name];
  if (admits !== "zero" || !values.includes(0)) return solidAverager(values, averagings[averaged]);
  const isSolid = values.map(Math.sign);
  const filled = solidAverager(fillFluid(values, nz), averagings[averaged]);
  return (resampler) => {
    const solid = resampler.apply(isSolid);
    return filled(resampler).map((value, i) => (solid[i] < 0.5 ? 0 : value));
  };
}

type Between = (from: Grid, to: Grid) => Resampler;

/** `resampleModel` for one grid after another, which share most of the work. The model must not change meanwhile. */
export function createModelResampler(
  model: EarthModel,
  between: Between = createResampler,
): (grid: Grid) => EarthModel {
  const averagers: Partial<Record<Property, Averager>> = {};
  return (grid) => {
    if (sameGrid(model.grid, grid)) return model;
    const resampler = between(model.grid, grid);
    const resample = (values: Float32Array, name: Property): Float32Array => {
      averagers[name] ??= averager(values, name, model.grid.nz);
      return averagers[name](resampler);
    };
    return { ...mapModel(model, resample), grid };
  };
}

/**
 * The medium on another grid. What is averaged is what the wave equation is linear in, 1/c² and 1/Q, and the
 * logarithm of density, which sets its reflections. No value leaves the range of the original by more than a tenth.
 * A node is fluid if most of what it covers is. `between` makes the resampler from one grid to the other.
 */
export function resampleModel(model: EarthModel, grid: Grid, between: Between = createResampler): EarthModel {
  return createModelResampler(model, between)(grid);
}
