import type { FrequencyDomainStage } from "@ewald/problem";
import { tidy } from "../planning/data-band.ts";
import { rungs } from "../planning/ladder.ts";
import { flood } from "../planning/recipe.ts";
import type { Search, Searching } from "../search/search.ts";
import type { Candidate } from "../search/trials.ts";
import { chooseWaves } from "./choose-waves.ts";
import { anchoredStage, DAMPING, damped, jointStage, type Makings } from "./stages.ts";

/** A stage is kept if it leaves at most this share of the held-out misfit, and a round repeated if it leaves less than `again`. A flooded model may leave `flooded` of its twin's. */
const SHARE = { kept: 0.998, again: 0.92, flooded: 1.04 };
/** The penalty's weight over the held-out misfit, for the trend and for the layers. */
const PENALTIES = [0.2, 0.1];
/** The most rounds at the lowest frequencies and at each step up the band. A simulation costs the cube of its frequency. */
const ROUNDS = [5, 2, 1];
/** Stages on both velocities: their iterations, and their penalty as above. */
const JOINT = { iterations: 8, penalty: 0.05 };

export const makingsOf = ({ measures, physics, trials }: Search): Makings => ({
  measures,
  physics,
  shots: trials.problem.context.survey.length,
});

/** Goes up the band with anchored stages, which are cheap, and with elastic iterations that free the shear velocity. */
export async function* refineElastic(search: Search, from: Candidate): Searching<Candidate> {
  const { measures, trials } = search;
  const lowest = Math.min(1.45 * measures.low, measures.high);
  const tops = [lowest, ...rungs(measures.ladder).filter((top) => top > 1.1 * lowest)].slice(0, ROUNDS.length);
  let best = from;
  let turn = 3;

  /** Keeps what the held-out data gain from, and says if it did. A stage that frees the shear velocity is judged with its own. */
  async function* tryStage(name: string, make: (score: number) => FrequencyDomainStage): Searching<boolean> {
    const { physics } = search;
    const previous = best;
    const before = await search.score(best);
    const stage = make(before);
    if (stage.parameters) search.physics = { ...physics, elastic: { ...physics.elastic, shearRatio: undefined } };
    const result = yield* search.attempt(name, best, () => stage);
    if (result !== best && (await search.score(result)) <= SHARE.kept * before) best = result;
    else search.physics = physics;
    trials.keep([previous, best]);
    turn++;
    return best !== previous;
  }
  const anchored = (top: number, sharpness: number, strength: number): Searching<boolean> =>
    tryStage(`Up to ${tidy(top)} Hz, ${sharpness ? "the layers" : "the trend"}`, (score) =>
      anchoredStage(
        makingsOf(search),
        { top, weight: PENALTIES[sharpness] * score, iterations: 10, turn, sharpness },
        strength,
      ),
    );

  const joint = (top: number, sharpness: number): Searching<boolean> =>
    tryStage(`Up to ${tidy(top)} Hz, both velocities, ${sharpness ? "the layers" : "the trend"}`, (score) =>
      jointStage(makingsOf(search), {
        top,
        weight: JOINT.penalty * score,
        iterations: JOINT.iterations,
        turn,
        sharpness,
      }),
    );

  /** The default's remedy for a step in velocity that has come out as a fast layer over a slow one. */
  async function* flooding(top: number): Searching<boolean> {
    const before = best;
    if (!(yield* joint(top, 1))) return false;
    const stage = best.stage as FrequencyDomainStage;
    const flooded = yield* search.attempt(`Up to ${tidy(top)} Hz, slow zones flooded`, before, () => ({
      ...stage,
      reshape: { ...stage.reshape, ...flood(measures) },
    }));
    if (flooded !== before && (await search.score(flooded)) < SHARE.flooded * (await search.score(best)))
      best = flooded;
    trials.keep([best]);
    return true;
  }

  // The first stages stay with the early arrivals, which depend least on the shear velocity.
  search.top = 1.01 * lowest;
  search.focus = damped(measures, DAMPING.early);
  for (const sharpness of [0, 1]) yield* anchored(lowest, sharpness, DAMPING.early);
  search.focus = damped(measures, DAMPING.light);

  const first = Math.min(lowest, 1.35 * measures.low);
  const jointKinds = [[() => joint(first, 0), () => joint(first, 1)], [() => flooding(tops[1])], []];
  for (const [rung, top] of tops.entries()) {
    search.top = 1.01 * top;
    const entered = best;
    // A kind of stage that has once done harm is not tried again at these frequencies.
    const kinds = new Set([
      () => anchored(top, 0, DAMPING.light),
      () => anchored(top, 1, DAMPING.light),
      ...jointKinds[rung],
    ]);
    for (let round = 0; round < ROUNDS[rung]; round++) {
      // A poor model is fitted best with a low Q, which damps what it gets wrong. So Q is chosen again as the model improves.
      if (rung === 0 || (rung === 1 && round === 0)) await chooseWaves(search, best);
      const before = await search.score(best);
      for (const kind of kinds) if (!(yield* kind())) kinds.delete(kind);
      if ((await search.score(best)) > SHARE.again * before) break;
    }
    if (best === entered && rung > 0) break;
  }
  return best;
}
