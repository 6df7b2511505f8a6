import { estimateSurveyMemory, type SurveyModellingOptions } from "@ewald/helmholtz";
import { cacheOf } from "../cache.ts";
import type { Context } from "../context.ts";
import type { Cost } from "../term.ts";

type Sized = Pick<SurveyModellingOptions, "grid" | "frequency" | "velocityRange">;

/** From whole runs, for an iteration: per node and row of the grid to factor, per node and shot to solve, and the rest. */
const SECONDS = { factor: 2.5e-9, solve: 2.2e-8, rest: 1.5e-3 };

/** Per node: the matrix and its factors, and the two fields of each shot that is held. */
const BYTES = { factors: 1000, shot: 20, mostShots: 80 };

/** Under this many bytes, and far under the limit, a rough size will do. An exact one means dissecting the grid. */
const ROUGH = 2e8;

/** What one frequency takes. */
export function termCost({ grid, frequency, velocityRange }: Sized, context: Context): Cost {
  const { survey, maxMemory = Number.POSITIVE_INFINITY } = context;
  const nx = grid.nx + 30;
  const nz = grid.nz + 30;
  const seconds = SECONDS.rest + nx * nz * (SECONDS.factor * Math.min(nx, nz) + SECONDS.solve * survey.length);
  const rough = nx * nz * (BYTES.factors + BYTES.shot * Math.min(BYTES.mostShots, 16 * Math.ceil(survey.length / 16)));
  if (rough < Math.min(ROUGH, maxMemory / 16)) return { seconds, bytes: rough };
  const exact = (): number => estimateSurveyMemory({ ...context, grid, frequency, velocityRange });
  return { seconds, bytes: cacheOf(context)(context, `bytes ${grid.dx} ${grid.dz}`, exact) };
}
