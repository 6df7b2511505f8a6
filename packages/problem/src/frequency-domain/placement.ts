import type { Context } from "../context.ts";
import type { Cost } from "../term.ts";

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

function timesOf(costs: readonly Cost[]): { longest: number; total: number } {
  const times = costs.map(({ seconds }) => seconds);
  return { longest: Math.max(...times), total: times.reduce((sum, seconds) => sum + seconds) };
}

/** Whether terms of these `costs` stay on the calling thread, though there are other threads. */
export function staysHere(costs: readonly Cost[], { executor }: Context): boolean {
  const { longest, total } = timesOf(costs);
  return executor.burstOutlook !== undefined && longest < FLEETING.each && total < FLEETING.together;
}

/** Where terms of these `costs` are done soonest. Only those that `travel` can be sent. */
export function placementOf(costs: readonly Cost[], travel: boolean, context: Context): Placement {
  const { executor, maxMemory = Number.POSITIVE_INFINITY } = context;
  const { workers, workersPerMachine } = executor;
  if (staysHere(costs, context)) return "here";
  const { longest, total } = timesOf(costs);
  const sentBytes = 1.25 * Math.max(...costs.map(({ bytes }) => bytes)) * (workersPerMachine ?? workers);
  if (!travel || sentBytes > maxMemory) return "shared";
  const gain = total / longest;
  const isBrief = longest < (workersPerMachine ? SHARING.distant : SHARING.brief * Math.min(workers, 4));
  const sharingGains = !isBrief && gain <= SHARING.efficiency * Math.min(workers, longest / SHARING.brief);
  const bothFit = costs.reduce((sum, { bytes }) => sum + bytes, sentBytes) <= Math.min(maxMemory, BOTH_WAYS);
  if (!executor.burstOutlook || !bothFit) return sharingGains ? "shared" : "sent";
  return sharingGains ? "shared if alone" : gain < PAIR ? "paired if alone" : "sent";
}
