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

/**
 * Workers that share a term keep this share of their speed, if each has `brief` seconds of it. Over a network the data of
 * every trace then go to and fro twice, which outweighs a term of under `distant` seconds.
 */
const SHARING = { efficiency: 0.8, brief: 0.015, distant: 0.5 };

/** Terms of under these seconds, each and together, gain less from other threads than those spend on compiling their code. */
const FLEETING = { each: 0.006, together: 0.024 };

/** Two threads that share a term are this much quicker than one, even if it is brief. */
const PAIR = 1.35;

/** The most bytes for a stage that is both sent and shared. Larger terms are long, and lose little to either way. */
const BOTH_WAYS = 1e9;

/**
 * Terms are `sent` whole to one worker each, or `shared` in turn by all the workers. Other work makes better use of the
 * workers than sharing does, so where memory allows, terms are shared only while there is none. A pair shares brief ones,
 * and the briefest stay `here`, on the calling thread.
 */
export type Placement = "here" | "sent" | "shared" | "shared if alone" | "paired if alone";

/** Where terms of these `costs` are done soonest. Only those that `travel` can be sent. */
export function placementOf(costs: readonly Cost[], travel: boolean, context: Context): Placement {
  const { executor, maxMemory = Number.POSITIVE_INFINITY } = context;
  const { workers, workersPerMachine } = executor;
  const longest = Math.max(...costs.map(({ seconds }) => seconds));
  const total = costs.reduce((sum, { seconds }) => sum + seconds, 0);
  if (executor.burstOutlook && longest < FLEETING.each && total < FLEETING.together) return "here";
  const sentBytes = 1.25 * Math.max(...costs.map(({ bytes }) => bytes)) * (workersPerMachine ?? workers);
  if (!travel || sentBytes > maxMemory) return "shared";
  const gain = total / longest;
  const isBrief = longest < (workersPerMachine ? SHARING.distant : SHARING.brief * Math.min(workers, 4));
  const sharingGains = !isBrief && gain <= SHARING.efficiency * Math.min(workers, longest / SHARING.brief);
  const bothFit = costs.reduce((sum, { bytes }) => sum + bytes, sentBytes) <= Math.min(maxMemory, BOTH_WAYS);
  if (!executor.burstOutlook || !bothFit) return sharingGains ? "shared" : "sent";
  return sharingGains ? "shared if alone" : gain < PAIR ? "paired if alone" : "sent";
}
