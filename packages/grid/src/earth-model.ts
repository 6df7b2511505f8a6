import type { Grid } from "./grid.ts";

/** An acoustic medium, with one value of each property at each node. */
export interface EarthModel {
  readonly grid: Grid;
  /** In m/s. */
  readonly velocity: Float32Array;
  /** In kg/m³; constant when absent. */
  readonly density?: Float32Array;
  /** The quality factor Q; no attenuation when absent. */
  readonly quality?: Float32Array;
}

/** The properties that an inversion can update. */
export type Parameter = "velocity" | "density";

/** The derivative of a scalar with respect to each node's velocity and density. */
export type ModelGradient = Partial<Record<Parameter, Float32Array>>;
