import { isInputError } from "@ewald/grid";
import type { FrequencyDomainStage, Stage } from "@ewald/problem";
import { lanesFor, mapInLanes } from "../lanes.ts";
import { tidy } from "../planning/data-band.ts";
import type { Measures } from "../planning/measure.ts";
import { chooseRock, chooseSampling, ladderStage, type Physics, testStage, withPhysics } from "../planning/physics.ts";
import { waveformStage } from "../planning/recipe.ts";
import { type HeldOutFit, heldOutFit, scoreOf } from "../verdict/held-out.ts";
import { Lookahead } from "./lookahead.ts";
import type { Candidate, SearchStep, Trials } from "./trials.ts";

export type Searching<T> = AsyncGenerator<SearchStep, T>;

/** Something that the planner tried, and what the held-out data said of it. */
export interface Attempt {
  readonly name: string;
  /** The held-out misfit of the model that it began from, and of its result. There is none if it could not run. */
  readonly before: number;
  readonly after?: number;
  /** Whether the final model came through it. */
  readonly kept: boolean;
}

/** The penalty follows the misfit down. From a start that fits it would vanish, and the model be bent to the solver's error. */
const LEAST_PENALTY = 0.001;

/** A part of a search. It must use only the `search` that it is given. */
export type Work<T> = (search: Search) => Searching<T>;

/** `Search.attempt`, for later. */
export const attempt =
  (...trial: Parameters<Search["attempt"]>): Work<Candidate> =>
  (search) =>
    search.attempt(...trial);

/** The planner's means: it tries stages, and asks the held-out data about their results. */
export class Search {
  /** The highest held-out frequency that counts, in Hz. It rises with the inverted ones. */
  top?: number;
  /** Keys that change what the held-out data are compared for. */
  focus: Partial<FrequencyDomainStage> = {};
  /** Whether the start already explains the held-out data. */
  startFits = false;
  private readonly log: (Omit<Attempt, "kept"> & { readonly result?: Candidate })[] = [];

  constructor(
    readonly trials: Trials,
    readonly measures: Measures,
    public physics: Physics,
  ) {}

  private get test(): FrequencyDomainStage {
    return { ...testStage(this.measures, this.physics, this.top), ...this.focus };
  }

  private completed(stage: Stage): Stage {
    const { regularization } = stage;
    const light = this.startFits && regularization && regularization.weight < LEAST_PENALTY;
    const firm = light ? { ...stage, regularization: { ...regularization, weight: LEAST_PENALTY } } : stage;
    return withPhysics(firm, this.physics);
  }

  fit(candidate: Candidate): Promise<HeldOutFit> {
    const { test, trials } = this;
    return trials.ask(candidate, test, (model) => heldOutFit(trials.problem, test, model));
  }

  /** The fit of the start's velocity with a candidate's shear velocity. */
  fitOfShear(candidate: Candidate): Promise<HeldOutFit> {
    const { test, trials } = this;
    const { problem } = trials;
    return trials.ask(candidate, ["shear alone", test], ({ shear }) =>
      heldOutFit(problem, test, { ...problem.context.start, shear }),
    );
  }

  /** With no frequency to hold out, only the held-out shots are evidence. */
  async score(candidate: Candidate): Promise<number> {
    const fit = await this.fit(candidate);
    return this.measures.ladder.heldOut.length > 0 ? scoreOf(fit) : fit.shots;
  }

  /** The candidates from best to worst. */
  async rank(candidates: readonly Candidate[]): Promise<Candidate[]> {
    const scores = new Map<Candidate, number>();
    for (const candidate of candidates) scores.set(candidate, await this.score(candidate));
    return [...scores.keys()].sort((a, b) => Number(scores.get(a)) - Number(scores.get(b)));
  }

  /** Runs the stages of each part from the result of the last, which it is told the score of. If one is refused, `from` is the result. */
  async *attempt(
    name: string,
    from: Candidate,
    ...parts: ((score: number) => Stage | Stage[])[]
  ): Searching<Candidate> {
    const before = await this.score(from);
    let result = from;
    try {
      for (const part of parts) {
        const stages = [part(await this.score(result))].flat().map((stage) => this.completed(stage));
        result = yield* this.trials.run(result, stages, name);
      }
    } catch (error) {
      // A survey may have too few traces for one way in, or none that can be picked.
      if (!(isInputError(error) && ["no-traces", "no-picks", "no-signal", "memory"].includes(error.tag))) throw error;
      this.log.push({ name, before });
      return from;
    }
    this.log.push({ name, before, after: await this.score(result), result });
    return result;
  }

  /** Sends scouts through the `works`, each with a copy of this search, and gives what stops them. */
  private sendScouts(works: readonly Work<unknown>[]): () => Promise<void> {
    const { trials, measures, physics, top, focus, startFits } = this;
    const nobody = async (): Promise<void> => {};
    if (works.length < 2 || trials.ahead) return nobody;
    const heaviest = this.completed(waveformStage(measures, { top, weight: 0, iterations: 0, count: 4 }));
    const lanes = lanesFor(trials.problem, heaviest);
    if (lanes < 2) return nobody;
    const ahead = new Lookahead();
    trials.ahead = ahead;
    const scouts = works.map((work) =>
      work(Object.assign(new Search(trials.scout(), measures, physics), { top, focus, startFits })),
    );
    const scouting = mapInLanes(scouts, lanes, async (steps) => {
      for await (const _ of steps);
      // Whatever fails here will fail for the planner too, if it comes that way.
    }).catch(() => {});
    return async () => {
      trials.ahead = undefined;
      await Promise.all([ahead.close(), scouting]);
    };
  }

  /** Does the `works` in turn. None needs another's result, so where there are several workers they run side by side. */
  async *each<T>(works: readonly Work<T>[]): Searching<T[]> {
    const results: T[] = [];
    while (results.length < works.length) {
      const { physics } = this;
      const stop = this.sendScouts(works.slice(results.length));
      try {
        // Once the physics has changed, the scouts are on the wrong path.
        while (results.length < works.length && this.physics === physics)
          results.push(yield* works[results.length](this));
      } finally {
        await stop();
      }
    }
    return results;
  }

  /** Chooses the density and Q again, now that a better model lets the long offsets speak. */
  async reconsiderRock(candidate: Candidate): Promise<void> {
    const { test, trials, measures } = this;
    const { rock, ...rest } = this.physics;
    const chosen = await trials.ask(candidate, ["rock", test], (model) =>
      chooseRock(trials.problem, test, model, tidy(measures.peak)),
    );
    this.physics = { ...rest, ...chosen };
  }

  /** Takes Gardner's density for a constant one, or the reverse, with the grid that it needs. */
  async swapDensity(): Promise<void> {
    const { trials, measures } = this;
    const { rock, verticalPointsPerWavelength, ...rest } = this.physics;
    const physics = { ...rest, ...(!rock?.gardner && { rock: { gardner: 1 } }) };
    const test = testStage(measures, physics);
    const sampling = await trials.ask(trials.start, ["sampling", test], (model) =>
      chooseSampling(trials.problem, test, model),
    );
    this.physics = { ...physics, ...sampling };
  }

  /** A wavelet that rings far ahead of its peak can lose more to the mute than quiet data gain from it. */
  async reconsiderMute(candidate: Candidate): Promise<void> {
    const { physics } = this;
    const { data } = this.trials.problem.context;
    if (!("survey" in data)) return;
    const muted = await this.score(candidate);
    this.physics = { ...physics, mute: [[0, data.time.start]] };
    if ((await this.score(candidate)) > muted) this.physics = physics;
    else await this.trials.problem.prepare([ladderStage(this.measures, this.physics)]);
  }

  attempts(final: Candidate): Attempt[] {
    const path = new Set<string>();
    for (let step: Candidate | undefined = final; step; step = step.parent) path.add(step.id);
    return this.log.map(({ result, ...attempt }) => ({
      ...attempt,
      kept: result !== undefined && path.has(result.id),
    }));
  }
}
