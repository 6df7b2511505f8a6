import type { EarthModel } from "@ewald/grid";
import type { BackendChoice } from "@ewald/kernel";
import { z } from "zod";
import type { Geometry } from "./workspace.ts";

export interface Setup extends Geometry {
  /** The same for set-ups that can use one workspace. */
  readonly id: string;
  readonly backend: BackendChoice;
}

/** What one frequency sends back from the receivers of each shot: `fixed`, plus `gains` times the conjugate field there. */
export interface Emission {
  /** Real and imaginary parts in turn. */
  readonly fixed: readonly Float32Array[];
  readonly gains?: readonly Float32Array[];
}

/** The work of one task: a few frequencies for a range of shots. */
export interface Piece {
  readonly setup: Setup;
  readonly model: EarthModel;
  readonly frequencies: readonly number[];
  readonly shots: readonly [number, number];
  /** For each frequency, from the piece's first shot on. */
  readonly emissions?: readonly Emission[];
  readonly image?: Float32Array;
  /** Whether a gradient's three terms are wanted apart. */
  readonly separate?: boolean;
}

const [floats, count, positive] = [z.instanceof(Float32Array), z.int().nonnegative(), z.number().positive()];
const point = z.object({ x: z.number(), z: z.number() });
const grid = z.object({ nx: count, nz: count, dx: positive, dz: positive, x0: z.number(), z0: z.number() });

export const pieceSchema = z.object({
  setup: z.object({
    id: z.string(),
    backend: z.enum(["auto", "native", "wasm"]),
    grid,
    survey: z.array(z.object({ source: point, receivers: z.array(point) })),
    lags: count,
    velocityRange: z.tuple([positive, positive]),
    freeSurface: z.boolean().optional(),
  }),
  model: z.object({ grid, velocity: floats, density: floats.optional(), quality: floats.optional() }),
  frequencies: z.array(positive),
  shots: z.tuple([count, count]),
  emissions: z.array(z.object({ fixed: z.array(floats), gains: z.array(floats).optional() })).optional(),
  image: floats.optional(),
  separate: z.boolean().optional(),
});
