import type { EarthModel } from "@ewald/grid";
import type { Comparison, FrequencyDomainStage, Problem } from "@ewald/problem";
import { lanesFor, mapInLanes } from "../lanes.ts";

/** Frequencies that are compared together share the work on the model. That counts only where they are small. */
const TOGETHER = { most: 4, bytes: 3e8 };

/** `problem.compare`, a few frequencies at a time. */
export async function compareEach(
  problem: Problem,
  stage: FrequencyDomainStage,
  model: EarthModel,
): Promise<Comparison[]> {
  // An elastic shot gives all its frequencies at once.
  if (stage.elastic) return problem.compare(stage, model);
  const { maxMemory = Number.POSITIVE_INFINITY } = problem.context;
  const highest = { ...stage, frequencies: [Math.max(...stage.frequencies)] };
  const room = Math.min(TOGETHER.bytes, maxMemory / 4) / problem.estimate([highest]).bytes;
  const size = Math.max(1, Math.min(TOGETHER.most, Math.floor(room)));
  const lanes = Math.ceil(lanesFor(problem, highest) / size);
  // The highest take longest, so they go first.
  const falling = stage.frequencies.toReversed();
  const groups = Array.from({ length: Math.ceil(falling.length / size) }, (_, i) => ({
    ...stage,
    frequencies: falling.slice(i * size, (i + 1) * size),
  }));
  await problem.prepare(groups);
  return (await mapInLanes(groups, lanes, (group) => problem.compare(group, model))).flat().reverse();
}
