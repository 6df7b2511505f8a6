import type { Gather, Survey, TimeAxis, Wavelet } from "@ewald/acquisition";
import type { EarthModel } from "@ewald/grid";

export interface Experiment {
  /** For making the data and for scoring. */
  readonly truth: EarthModel;
  readonly start: EarthModel;
  readonly survey: Survey;
  readonly wavelet: Wavelet;
  readonly time: TimeAxis;
}

/** All that a lane is told. The true model is not among it. */
export interface Entry {
  readonly gathers: readonly Gather[];
  readonly start: EarthModel;
  readonly wavelet: Wavelet;
  /** False for the conventional method. */
  readonly byAngle: boolean;
}
