import { checkModel, createModelResampler, type EarthModel, InputError, mapModel, sameGrid } from "@ewald/grid";
import type { ExecutorSource } from "@ewald/modelling";
import { type Owned, ownExecutor } from "@ewald/modelling/internal";
import type { StopReason } from "@ewald/optimize";
import type { Context, Setting } from "./context.ts";
import { createContext } from "./create-context.ts";
import { loadLoops } from "./loops/loops.ts";
import { type Checkpoint, prepare, runPlan, type Step } from "./run-plan.ts";
import { costOf, type PlanCost } from "./stages/cost.ts";
import { expandPlan, type Plan, type Stage } from "./stages/plan.ts";
import type { Comparison, Term } from "./term.ts";

export interface StageResult {
  readonly model: EarthModel;
  /** At the stage's first model, and after each iteration. */
  readonly misfits: readonly number[];
  readonly stop: StopReason;
}

/**
 * A survey's data, its start, and all that is cached for them. A `model` is by default the start, and one to run from
 * must be on its grid.
 */
export interface Problem {
  readonly context: Context;
  /** What a plan will take. It solves nothing, and refuses what the data cannot support. */
  estimate(plan: Plan): PlanCost;
  /** Reads the traces once for all of a plan's stages, where each would otherwise read them for itself. */
  prepare(plan: Plan): Promise<void>;
  /** Runs a plan step by step, from a model or from a step's checkpoint. */
  steps(plan: Plan, from?: EarthModel | Checkpoint): AsyncGenerator<Step, EarthModel>;
  /** Runs one stage to its end. */
  run(stage: Stage, model?: EarthModel): Promise<StageResult>;
  /** The misfit with which the stage would begin from a model, at the cost of one forward modelling. */
  misfit(stage: Stage, model?: EarthModel): Promise<number>;
  /** The predicted and observed data behind that misfit: for each frequency, or for the band. */
  compare(stage: Stage, model?: EarthModel): Promise<Comparison[]>;
  /** Frees the caches, and the threads if they are the problem's own. */
  dispose(): Promise<void>;
}

/** Copies the start. The data are read when they are first needed, so they must stay as they are until `dispose`. */
export function createProblem(setting: Omit<Setting, "executor"> & { readonly executor?: ExecutorSource }): Problem {
  let owned: Owned | undefined = ownExecutor(setting.executor);
  const start = { ...setting.start, ...mapModel(setting.start) };
  let context: Context | undefined = createContext({ ...setting, start, executor: owned.executor });
  const live = (): Context => {
    if (context) return context;
    throw new Error("This problem has been disposed of. Create another.");
  };
  const checked = (model = start): EarthModel => {
    if (model === start) return model;
    checkModel(model);
    if (sameGrid(model.grid, start.grid)) return { ...model, ...mapModel(model) };
    throw new InputError(
      "model-grid",
      `The model's grid, ${JSON.stringify(model.grid)}, is not the start's, ${JSON.stringify(start.grid)}. Resample it.`,
    );
  };
  const eachTerm = async <T>(
    stage: Stage,
    given: EarthModel | undefined,
    visit: (term: Term, model: EarthModel) => Promise<T>,
  ): Promise<T[]> => {
    const model = given ?? start;
    checkModel(model);
    const stages = expandPlan([{ ...stage, iterations: 0 }], live().objectives);
    costOf(stages, live());
    await prepare(stages, live());
    const onGrid = createModelResampler(model, (await loadLoops(live())).resampler);
    const terms = await stages[0].kind.terms(stages[0].options, model, live());
    try {
      return await Promise.all(terms.map((term) => visit(term, onGrid(term.grid))));
    } finally {
      for (const term of terms) await term.dispose();
    }
  };
  const steps: Problem["steps"] = (plan, from) =>
    runPlan(plan, from && "stage" in from ? from : { stage: 0, model: checked(from) }, live());

  return {
    get context() {
      return live();
    },
    estimate: (plan) => costOf(expandPlan(plan, live().objectives), live()),
    prepare: async (plan) => prepare(expandPlan(plan, live().objectives), live()),
    steps,
    async run(stage, model) {
      const misfits: number[] = [];
      for await (const { stop, misfit, checkpoint } of steps([stage], model))
        if (stop) return { model: checkpoint.model, misfits, stop };
        else misfits.push(misfit);
      throw new Error("A stage ended with no last step.");
    },
    async misfit(stage, model) {
      const values = await eachTerm(stage, model, (term, on) => term.evaluate(on));
      return values.reduce((sum, { misfit }) => sum + misfit, 0) / values.length;
    },
    compare: async (stage, model) =>
      (
        await eachTerm(stage, model, async (term, on) => {
          if (term.compare) return term.compare(on);
          throw new InputError(
            "bad-stage",
            `A stage of the objective ${stage.objective} predicts no data. Ask for its misfit.`,
          );
        })
      ).flat(),
    async dispose() {
      const closing = owned?.close();
      context = undefined;
      owned = undefined;
      await closing;
    },
  };
}
