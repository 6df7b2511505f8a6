import type { AngleBand, SlantStackWindow } from "@ewald/angles";
import type { EarthModel, Grid, ModelGradient, Parameter } from "@ewald/grid";
import type { z } from "zod";
import type { Context } from "./setting.ts";
import type { StageOptions } from "./stages/stage-keys.ts";

export interface GradientRequest {
  readonly parameters: readonly Parameter[];
  /** Scattering angles to keep, by a method that needs the wavefields. */
  readonly bands?: Partial<Record<Parameter, AngleBand>>;
  readonly window?: SlantStackWindow;
  readonly illumination?: boolean;
}

export interface GradientResult {
  readonly gradient: ModelGradient;
  /** For each parameter that has a band. */
  readonly filtered?: ModelGradient;
  /** The energy of the source wavefields at each node, on any scale. */
  readonly illumination?: Float32Array;
}

export interface TermValue {
  /** Scaled to be about 1 when the prediction explains none of the data. */
  readonly misfit: number;
  gradient(request: GradientRequest): Promise<GradientResult>;
}

/** A part of a stage's misfit that is computed on one grid. The stage's misfit is the mean of its terms. */
export interface Term {
  readonly grid: Grid;
  /** The frequency in Hz that stands for the term in a wavenumber filter. */
  readonly frequency: number;
  /** `model` is on the term's grid. The value must depend on it alone. */
  evaluate(model: EarthModel): Promise<TermValue>;
  dispose(): void;
}

export interface Cost {
  /** A rough time for one iteration on one core with native kernels. */
  readonly seconds: number;
  /** Peak memory of all workers. */
  readonly bytes: number;
}

/** A way of comparing a model with the data. A stage picks one by its `objective` key. */
export interface ObjectiveKind<S extends StageOptions = StageOptions> {
  readonly name: string;
  /** A strict object of `stageKeys`, `objective` and its own keys. */
  readonly schema: z.ZodType<S>;
  /** The filter that it can apply to its wavefields, if any. */
  readonly wavefieldFilter?: "slant-stack" | "poynting";
  /** A few words for progress lines, such as "5 Hz". */
  describe(stage: S): string;
  /** Also refuses a stage that the data cannot support. It must be quick. */
  cost(stage: S, context: Context): Cost;
  /** Called once before a run with all its stages of this kind, for work that is cheaper done together. */
  prepare?(stages: readonly S[], context: Context): Promise<void>;
  /** `model` is the one that the stage starts from. The terms must depend on the arguments alone. */
  terms(stage: S, model: EarthModel, context: Context): Promise<Term[]>;
}
