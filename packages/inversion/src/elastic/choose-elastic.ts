import { InputError } from "@ewald/grid";
import type { Plan, Problem } from "@ewald/problem";
import { tidy } from "../planning/data-band.ts";
import type { Measures } from "../planning/measure.ts";
import type { Physics } from "../planning/physics.ts";
import { earlyArrivals, offsetStages, waveformStage } from "../planning/recipe.ts";
import type { Search, Searching } from "../search/search.ts";
import type { Candidate } from "../search/trials.ts";
import { EARLY_PREDICTED, IMPROVED, isExplained, REFINED, remaining } from "../verdict/grade.ts";
import { acousticWays, type WayIn } from "./elastic-ways-in.ts";
import { FIRST_RATIO } from "./first-shear.ts";
import { JOINT, makingsOf, Refinement } from "./refinement.ts";
import { testedShots } from "./some-shots.ts";
import { anchoredStage, DAMPING, damped, jointStage, outwardStages } from "./stages.ts";

/** The search tests this many held-out shots, and as many others. */
const TESTED = 3;
/** The ways in that may go up the band, which takes minutes for each. */
const MOST_FINISHED = 2;
/** A model that does not explain the whole traces must leave at most this share of the start's misfit in the early arrivals. */
const EARLY_IMPROVED = 0.6;

/** Stages that cost what a typical elastic search does. It refuses data that elastic stages cannot use. */
export function typicalElasticPlan({ context }: Problem, measures: Measures): Plan {
  if (measures.recorded)
    throw new InputError(
      "bad-physics",
      "Elastic physics needs traces, and the data are at single frequencies. Leave it out.",
    );
  const makings = { measures, physics: {}, shots: context.survey.length };
  const fitting = (factor: number) => ({
    top: Math.min(measures.high, factor * measures.low),
    weight: 1,
    iterations: 10,
  });
  const anchored = [1.45, 1.45, 2, 2.5].map((factor) => anchoredStage(makings, fitting(factor), DAMPING.light));
  return [
    ...offsetStages(measures),
    { repeat: 7, stages: [jointStage(makings, fitting(JOINT.top))] },
    { repeat: 3, stages: [jointStage(makings, fitting(2))] },
    { repeat: 6, stages: anchored },
  ];
}

/** Rock that carries shear waves has a density, and loses energy. The first guesses are tested once a model fits. */
function elasticPhysics({ physics, measures, trials }: Search): Physics {
  const { start, survey } = trials.problem.context;
  const rock = {
    ...(!start.density && { gardner: 1 }),
    ...(!start.quality && { quality: 100 }),
    frequency: tidy(measures.peak),
  };
  const ruled = start.shear?.every((value, i) => value === 0 || value === start.velocity[i] / FIRST_RATIO);
  const elastic = {
    shots: testedShots(survey.length, physics, TESTED),
    shearLoss: 1,
    ...(ruled && { shearRatio: FIRST_RATIO }),
  };
  return { ...physics, rock, elastic };
}

/** Whether the held-out data prefer a model to the start by enough to trust it, and a note if only its early arrivals do. */
async function isTrusted(search: Search, model: Candidate, first: Physics, notes: string[]): Promise<boolean> {
  const { physics, measures, trials } = search;
  const fits = async (focus: Search["focus"]) => {
    Object.assign(search, {
      focus,
      top: undefined,
      physics: { ...physics, elastic: { ...physics.elastic, shearRatio: first.elastic?.shearRatio } },
    });
    const asGiven = await search.fit(trials.start);
    search.physics = physics;
    // A better shear velocity or ratio alone lowers the misfit, and is no evidence for the velocity.
    const withShear = await search.fitOfShear(model);
    const before = withShear.misfit < asGiven.misfit ? withShear : asGiven;
    const after = await search.fit(model);
    return { before, after, left: remaining(before, after) };
  };
  const whole = await fits({});
  if (whole.left <= IMPROVED || (isExplained(whole.after) && (!isExplained(whole.before) || whole.left <= REFINED)))
    return true;
  if (isExplained(whole.before)) return false;
  const early = await fits(earlyArrivals(measures));
  if (!(whole.left < 1 && early.after.misfit <= EARLY_PREDICTED && early.left <= EARLY_IMPROVED)) return false;
  notes.push("No model that was found explains the whole traces, but this one predicts their early arrivals.");
  return true;
}

/** Opens every way in with elastic waves, and finishes them from the best on, until one can be trusted. */
async function* firstTrusted(
  search: Search,
  ways: readonly WayIn[],
  first: Physics,
  notes: string[],
): Searching<Candidate | undefined> {
  const { measures, trials } = search;
  search.physics = first;
  search.top = 1.46 * measures.low;
  search.focus = damped(measures, DAMPING.early);
  const rivals: Refinement[] = [];
  for (const { name, candidate } of ways) {
    const fitted = yield* search.attempt(`Elastic, from ${name}`, candidate, () =>
      outwardStages(makingsOf(search), 0.05),
    );
    rivals.push(new Refinement(search, (await search.rank([fitted, candidate]))[0], rivals));
  }
  const opened = [];
  for (const rival of rivals) opened.push({ rival, score: yield* rival.open() });
  for (const { rival } of opened.sort((a, b) => a.score - b.score).slice(0, MOST_FINISHED)) {
    const refined = yield* rival.finish();
    if (refined !== trials.start && (await isTrusted(search, refined, first, notes))) return refined;
  }
  return undefined;
}

/** The elastic search: the acoustic ways in, each fitted a little with elastic waves, and the best of them refined. */
export async function* chooseElastic(
  search: Search,
  strategy: "auto" | "direct" | "cautious",
  notes: string[],
): Searching<Candidate> {
  const { measures, trials } = search;
  const first = elasticPhysics(search);
  search.physics = { ...search.physics, rock: first.rock };
  const refined = yield* firstTrusted(search, yield* acousticWays(search, strategy), first, notes);
  const { shearRatio, ...elastic } = search.physics.elastic ?? {};
  if (!refined) {
    notes.push("No model that was found explains the held-out data well enough to be trusted, so the start is kept.");
    search.physics = { ...search.physics, elastic };
    return trials.start;
  }
  if (!shearRatio) return refined;
  notes.push(`The data chose no shear velocity better than the velocity over ${shearRatio}.`);
  const idle = waveformStage(measures, { weight: 0, iterations: 0 });
  return yield* trials.run(
    refined,
    [{ ...search.physics, ...idle, elastic, reshape: { shearRatio } }],
    "The shear velocity",
  );
}
