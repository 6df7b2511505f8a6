import type { FrequencyDomainStage } from "@ewald/problem";
import { tidy } from "../planning/data-band.ts";
import { rungs } from "../planning/ladder.ts";
import type { Physics } from "../planning/physics.ts";
import { flood } from "../planning/recipe.ts";
import type { Search, Searching } from "../search/search.ts";
import type { Candidate } from "../search/trials.ts";
import { chooseWaves } from "./choose-waves.ts";
import { anchoredStage, DAMPING, damped, jointStage, type Makings } from "./stages.ts";

/**
 * A stage is kept if it leaves at most this share of the held-out misfit, and a round repeated if it leaves less than
 * `again`. A flooded model may leave `flooded` of its twin's, since one short stage does not refit its reflectors.
 */
const SHARE = { kept: 0.998, again: 0.92, flooded: 1.15 };
/** The penalty's weight over the held-out misfit, for the trend and for the layers. */
const PENALTIES = [0.2, 0.1];
/** The most rounds at the lowest frequencies and at each step up the band. A simulation costs the cube of its frequency. */
const ROUNDS = [4, 2, 1];
/** Stages on both velocities: their iterations, their penalty as above, and their first top over the lowest frequency. */
export const JOINT = { iterations: 8, penalty: 0.05, top: 1.35 };
const SHARPNESS = ["the trend", "the layers"];

export const makingsOf = ({ measures, physics, trials }: Search): Makings => ({
  measures,
  physics,
  shots: trials.problem.context.survey.length,
});

/** One way in on its way up the band: with anchored stages, which are cheap, and with elastic iterations that free the shear velocity. */
export class Refinement {
  /** The rock that its model has chosen. */
  private physics: Physics;
  private turn = 3;
  private readonly tops: readonly number[];

  /** It is one of the `rivals`, whose models are all kept. */
  constructor(
    private readonly search: Search,
    public best: Candidate,
    private readonly rivals: readonly Refinement[],
  ) {
    const { low, high, ladder } = search.measures;
    const lowest = Math.min(1.45 * low, high);
    this.physics = search.physics;
    this.tops = [lowest, ...rungs(ladder).filter((top) => top > 1.1 * lowest)].slice(0, ROUNDS.length);
  }

  private get jointTop(): number {
    return Math.min(this.tops[0], JOINT.top * this.search.measures.low);
  }

  private enter(strength: number): void {
    const { search } = this;
    search.physics = this.physics;
    search.top = 1.01 * this.tops[0];
    search.focus = damped(search.measures, strength);
  }

  /** Goes as far as a first shear velocity of its own, and gives the score. Before that a score says little of the velocity. */
  async *open(): Searching<number> {
    const { search, tops } = this;
    // The early arrivals depend least on the shear velocity.
    this.enter(DAMPING.early);
    for (const sharpness of [0, 1]) yield* this.anchored(tops[0], sharpness, DAMPING.early);
    this.enter(DAMPING.light);
    await chooseWaves(search, this.best);
    yield* this.joint(this.jointTop, 0);
    this.physics = search.physics;
    return search.score(this.best);
  }

  /** Goes on from `open` for as long as the held-out data gain, and leaves the search with its rock. */
  async *finish(): Searching<Candidate> {
    const { search, tops, jointTop } = this;
    const jointKinds = [
      [1, 0].map((sharpness) => () => this.joint(jointTop, sharpness)),
      [() => this.flooding(tops[1])],
      [],
    ];
    this.enter(DAMPING.light);
    for (const [rung, top] of tops.entries()) {
      search.top = 1.01 * top;
      const entered = this.best;
      const anchoredKinds = [0, 1].map((sharpness) => () => this.anchored(top, sharpness, DAMPING.light));
      // A kind of stage that has once done harm is not tried again at these frequencies.
      const kinds = new Set([...anchoredKinds, ...jointKinds[rung]]);
      for (let round = 0; round < ROUNDS[rung]; round++) {
        // A poor model is fitted best with a low Q, which damps what it gets wrong. So Q is chosen again as it improves.
        if (rung === 0 || (rung === 1 && round === 0)) await chooseWaves(search, this.best);
        const before = await search.score(this.best);
        for (const kind of kinds) if (!(yield* kind())) kinds.delete(kind);
        if ((await search.score(this.best)) > SHARE.again * before) break;
      }
      if (this.best === entered && rung > 0) break;
    }
    return this.best;
  }

  /** Keeps what the held-out data gain from, and says if it did. A stage that frees the shear velocity is judged with its own. */
  private async *tryStage(name: string, make: (score: number) => FrequencyDomainStage): Searching<boolean> {
    const { search, best: previous } = this;
    const { physics } = search;
    const before = await search.score(previous);
    const stage = make(before);
    if (stage.parameters) search.physics = { ...physics, elastic: { ...physics.elastic, shearRatio: undefined } };
    const result = yield* search.attempt(name, previous, () => stage);
    if (result !== previous && (await search.score(result)) <= SHARE.kept * before) this.best = result;
    else search.physics = physics;
    search.trials.keep([previous, ...this.rivals.map(({ best }) => best)]);
    this.turn++;
    return this.best !== previous;
  }

  private anchored(top: number, sharpness: number, strength: number): Searching<boolean> {
    const fitting = { top, iterations: 10, turn: this.turn, sharpness };
    return this.tryStage(`Up to ${tidy(top)} Hz, ${SHARPNESS[sharpness]}`, (score) =>
      anchoredStage(makingsOf(this.search), { ...fitting, weight: PENALTIES[sharpness] * score }, strength),
    );
  }

  private joint(top: number, sharpness: number): Searching<boolean> {
    const fitting = { top, iterations: JOINT.iterations, turn: this.turn, sharpness };
    return this.tryStage(`Up to ${tidy(top)} Hz, both velocities, ${SHARPNESS[sharpness]}`, (score) =>
      jointStage(makingsOf(this.search), { ...fitting, weight: JOINT.penalty * score }),
    );
  }

  /** A stage on both velocities, and its twin from a model whose slow zones are flooded. */
  private async *flooding(top: number): Searching<boolean> {
    const { search, best: before } = this;
    if (!(yield* this.joint(top, 1))) return false;
    const stage = this.best.stage as FrequencyDomainStage;
    const twin = { ...stage, reshape: { ...stage.reshape, ...flood(search.measures) } };
    const flooded = yield* search.attempt(`Up to ${tidy(top)} Hz, slow zones flooded`, before, () => twin);
    if (flooded !== before && (await search.score(flooded)) < SHARE.flooded * (await search.score(this.best)))
      this.best = flooded;
    return true;
  }
}
