import type { Survey, TimeAxis } from "@ewald/acquisition";
import type { EarthModel, Grid, InvertedProperty, ModelGradient } from "@ewald/grid";
import type { Data, Layout, Weights } from "@ewald/misfits";
import type { GradientResult, GradientRequest as Request } from "@ewald/modelling";

export type { GradientResult };

export interface GradientRequest extends Request {
  readonly parameters: readonly InvertedProperty[];
}

/** The two data sets that a term compares, after its filters, mutes and source estimate. */
export interface Comparison extends Layout {
  readonly misfit: number;
  /** The traces' positions. A time-domain stage leaves out those of no weight. */
  readonly survey: Survey;
  /** In Hz: the term's frequency, or the middle of its band. */
  readonly frequency: number;
  /** Of traces in time. */
  readonly time?: TimeAxis;
  readonly predicted: Data;
  readonly observed: Data;
  readonly weights: Weights;
}

export interface TermValue {
  /** Scaled to be about 1 when the prediction explains none of the data. */
  readonly misfit: number;
  gradient(request: GradientRequest): Promise<GradientResult>;
  /** The Gauss-Newton Hessian times a change of the model, in the form of a gradient. */
  curvature?(change: ModelGradient, request: GradientRequest): Promise<GradientResult>;
}

/** A part of a stage's misfit that is computed on one grid. The stage's misfit is the mean of its terms. */
export interface Term {
  readonly grid: Grid;
  /** The frequency in Hz that stands for the term in a wavenumber filter. */
  readonly frequency: number;
  /** `model` is on the term's grid. The value must depend on it alone. `expected` will probably be asked of the value. */
  evaluate(model: EarthModel, expected?: GradientRequest): Promise<TermValue>;
  /** A term of several frequencies gives one for each. */
  compare?(model: EarthModel): Promise<Comparison | Comparison[]>;
  dispose(): void;
}

export interface Cost {
  /** A rough time for one iteration on one core with native kernels. */
  readonly seconds: number;
  /** Peak memory of all workers. */
  readonly bytes: number;
  /** The work is too brief to hand to the executor's threads, so such stages gain nothing from running side by side. */
  readonly onCaller?: true;
}
