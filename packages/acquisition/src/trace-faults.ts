import type { Gather } from "./gather.ts";
import { offsetsOf } from "./offsets.ts";
import { median, sumOfSquares } from "./statistics.ts";
import { selectTraces, tracesOf } from "./traces.ts";

export type TraceFault = "dead" | "nonFinite" | "noisy";

/** A trace is compared with this many on each side. */
const NEIGHBOURS = 4;
/** Ten times the amplitude. */
const WILD_ENERGY = 100;
/** A hundredth of the amplitude: a channel that records only its own hum. */
const DEAD_ENERGY = 1e-4;

/**
 * What is wrong with each trace, if anything. A noisy or dead one is far from its neighbours' energy even allowing for
 * spreading, which alone makes the traces beside a source stand out.
 */
export function findTraceFaults(gather: Gather): (TraceFault | undefined)[] {
  const traces = tracesOf(gather);
  const energies = traces.map(sumOfSquares);
  const faults = traces.map((trace, r): TraceFault | undefined => {
    if (!Number.isFinite(energies[r])) return "nonFinite";
    return trace.every((value) => value === trace[0]) ? "dead" : undefined;
  });
  const { source, receivers } = gather.shot;
  const offsets = offsetsOf(gather.shot);
  const distances = receivers.map(({ z }, r) => Math.max(1e-3, Math.hypot(offsets[r], z - source.z)));
  const live = [...traces.keys()].filter((r) => !faults[r]).sort((a, b) => offsets[a] - offsets[b]);
  for (const [i, r] of live.entries()) {
    const around = live.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1).filter((other) => other !== r);
    if (around.length < 2) continue;
    // Amplitude falls as 1/distance² at most, when a ghost cancels the direct wave.
    const expected = (bound: typeof Math.max): number =>
      median(around.map((other) => energies[other] * bound(1, distances[other] / distances[r]) ** 4));
    if (energies[r] > WILD_ENERGY * expected(Math.max)) faults[r] = "noisy";
    else if (energies[r] < DEAD_ENERGY * expected(Math.min)) faults[r] = "dead";
  }
  return faults;
}

export function soundTraces(gather: Gather): Gather {
  return selectTraces(
    gather,
    findTraceFaults(gather).flatMap((fault, r) => (fault ? [] : [r])),
  );
}
