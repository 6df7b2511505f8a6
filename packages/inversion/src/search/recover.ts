import type { EarthModel } from "@ewald/grid";
import type { Plan, Problem } from "@ewald/problem";
import { chooseElastic, typicalElasticPlan } from "../elastic/choose-elastic.ts";
import { type Measures, measure, type Planning } from "../planning/measure.ts";
import { describePhysics, firstPhysics, withPhysics } from "../planning/physics.ts";
import { fixedPlan, type Planned } from "../planning/plan-inversion.ts";
import * as recipe from "../planning/recipe.ts";
import { EARLY_PREDICTED, IMPROVED, isExplained, REFINED, remaining } from "../verdict/grade.ts";
import { freeDensity } from "./density.ts";
import { chooseDepths } from "./depths.ts";
import { fitEarlyArrivals, refine } from "./refine.ts";
import { followReflections } from "./reflections.ts";
import { type Attempt, Search, type Searching } from "./search.ts";
import { type Candidate, type SearchCheckpoint, stagesTo, Trials } from "./trials.ts";
import { findWayIn, isPromising } from "./ways-in.ts";

export interface Recovery extends Planning {
  /** A step's checkpoint from the same setting. The search goes on, and chooses as it would have. */
  readonly resume?: SearchCheckpoint;
  /** Is told what is known before the first step, with a `plan` that costs what a typical search does. */
  onPlanned?(typical: Planned): void;
}

/** `plan` holds the stages that were kept: `invert` makes the same `model` of them, to the bit. */
export interface Recovered extends Planned {
  readonly model: EarthModel;
  readonly attempts: readonly Attempt[];
}

/** Early arrivals are less misled by wrong physics, so a smaller gain counts there, if they end up predicted. */
const EARLY_IMPROVED = 0.85;

function typicalPlan(measures: Measures): Plan {
  const refinement = recipe.refinementStages(measures);
  const cycles = recipe.offsetStages(measures);
  const settling = Array.from({ length: 32 }, () => recipe.waveformStage(measures, { weight: 1, iterations: 14 }));
  return [...cycles, ...cycles, ...cycles, ...recipe.angleStages(measures), ...settling, ...refinement, ...refinement];
}

/** The first physics has no Q, so even the right model may seem not to fit. A start that does fit may choose the rock. */
async function startFits(search: Search): Promise<boolean> {
  const { physics, trials } = search;
  if (isExplained(await search.fit(trials.start))) return true;
  await search.reconsiderRock(trials.start);
  if (isExplained(await search.fit(trials.start))) return true;
  search.physics = physics;
  return false;
}

async function* choose(search: Search, asked: "auto" | "direct" | "cautious", notes: string[]): Searching<Candidate> {
  const { start } = search.trials;
  search.startFits = await startFits(search);
  const strategy = asked === "auto" && search.startFits ? "direct" : asked;
  const found = yield* findWayIn(search, strategy);
  let nearlyAsGood = search.startFits;
  if (await isPromising(search, found[0])) {
    const climbed = yield* refine(
      search,
      found[0] === start ? start : yield* chooseDepths(search, found, strategy === "auto"),
    );
    const { best: refined, moved } = yield* followReflections(search, climbed);
    const fit = await search.fit(refined);
    const left = remaining(await search.fit(start), fit);
    if (left <= IMPROVED || (isExplained(fit) && (moved || left <= REFINED)))
      return yield* freeDensity(search, refined);
    nearlyAsGood ||= isExplained(fit);
  }
  if (nearlyAsGood) {
    notes.push("No model that was found predicts the held-out data much better than the start, so it is kept.");
    return start;
  }
  const early = search.measures.recorded ? start : yield* fitEarlyArrivals(search);
  const fit = await search.fit(early);
  const kept = fit.misfit <= EARLY_PREDICTED && remaining(await search.fit(start), fit) <= EARLY_IMPROVED;
  notes.push(
    kept
      ? "No model that was found explains the whole traces, so only the early arrivals were fitted."
      : "No model that was found explains the held-out data well enough to be trusted, so the start is kept.",
  );
  return kept ? early : start;
}

async function* search(
  problem: Problem,
  measures: Measures,
  notes: string[],
  recovery: Recovery,
): Searching<Recovered> {
  const { strategy = "auto", resume } = recovery;
  const elastic = recovery.physics === "elastic";
  const start = (!elastic && recovery.start) || problem.context.start;
  const typical = elastic ? typicalElasticPlan(problem, measures) : typicalPlan(measures);
  const trials = new Trials(problem, { stages: typical.length, seconds: problem.estimate(typical).seconds }, resume);
  const physics = await trials.ask(trials.start, "physics", () => firstPhysics(problem, measures));
  recovery.onPlanned?.({ start, notes: [...notes], plan: typical.map((stage) => ({ ...physics, ...stage })) });
  const searching = new Search(trials, measures, physics);
  const endings: string[] = [];
  const chosen = yield* (elastic ? chooseElastic : choose)(
    searching,
    strategy as Exclude<typeof strategy, "conventional">,
    endings,
  );
  const stages = stagesTo(chosen);
  const idle = withPhysics(recipe.waveformStage(measures, { weight: 0, iterations: 0 }), searching.physics);
  return {
    start,
    model: await trials.model(chosen),
    plan: stages.length > 0 ? stages : [idle],
    notes: [...notes, ...describePhysics((stages.at(-1) ?? idle) as typeof idle, problem), ...endings],
    attempts: searching.attempts(chosen),
  };
}

/**
 * Inverts with a planner that watches the data. It holds some frequencies and shots out, tries several ways in, and
 * keeps only what those data gain from. It yields a step for each iteration of all that it tries.
 */
export async function* recover(recovery: Recovery): Searching<Recovered> {
  const { problem, measures, notes } = await measure(recovery);
  try {
    if (recovery.strategy !== "conventional") return yield* search(problem, measures, notes, recovery);
    const planned = await fixedPlan({ problem, measures, notes }, recovery);
    recovery.onPlanned?.(planned);
    return { ...planned, model: yield* problem.steps(planned.plan, recovery.resume), attempts: [] };
  } finally {
    await problem.dispose();
  }
}
