import type { EarthModel } from "@ewald/grid";
import type { Comparison, FrequencyDomainStage, Problem } from "@ewald/problem";
import { lanesFor, mapInLanes } from "../lanes.ts";

/** `problem.compare`, holding no more factorisations at once than the workers can use. */
export async function compareEach(
  problem: Problem,
  stage: FrequencyDomainStage,
  model: EarthModel,
): Promise<Comparison[]> {
  // An elastic shot gives all its frequencies at once.
  if (stage.elastic) return problem.compare(stage, model);
  await problem.prepare([stage]);
  const at = (frequency: number): FrequencyDomainStage => ({ ...stage, frequencies: [frequency] });
  const lanes = lanesFor(problem, at(Math.max(...stage.frequencies)));
  // The highest take longest, so they go first.
  const each = await mapInLanes(stage.frequencies.toReversed(), lanes, (one) => problem.compare(at(one), model));
  return each.flat().reverse();
}
