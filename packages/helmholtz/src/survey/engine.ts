import type { EarthModel } from "@ewald/grid";
import type { AdjointRequest } from "./request.ts";

/** Sources are this strong inside the solver, which leaves single precision room for fields damped by 10⁻⁴⁵. */
export const SOURCE_SCALE = 2 ** 48;

/** A model, under a name that no other evaluation has. */
export interface Trial {
  readonly id: string;
  readonly model: EarthModel;
}

/** One batch's sums over shots. They may be views that the next call overwrites. */
export interface BatchSums {
  /** Absent if they have been added, in order, to those of the first batch. */
  readonly derivatives?: Float32Array;
  /** The real and the imaginary part of each slant stack, on the padded grid. */
  readonly stacks: Float32Array;
}

/** A way of running a survey's batches. Calls must not overlap. */
export interface Engine {
  /** Each shot's data. */
  forward(trial: Trial): Promise<Float64Array[]>;
  /** Injects `amplitudes` at each shot's receivers, and yields the sums of each batch in turn. */
  adjoint(trial: Trial, amplitudes: readonly Float32Array[], request: AdjointRequest): AsyncIterable<BatchSums>;
  dispose(): void;
}
