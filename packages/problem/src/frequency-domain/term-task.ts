import type { FrequencyData, Survey } from "@ewald/acquisition";
import { inlineExecutor, type Task } from "@ewald/executor";
import { checkModel, type EarthModel } from "@ewald/grid";
import type { Resources } from "@ewald/modelling";
import { copySurvey, schemas } from "@ewald/modelling/internal";
import { z } from "zod";
import { createCache } from "../cache.ts";
import { loadLoops } from "../loops/loops.ts";
import type { Comparison, GradientRequest, GradientResult } from "../term.ts";
import { operatorOf, prepareTerm, type TermSetup } from "./open-term.ts";
import { frequencyDomainSchema } from "./stage.ts";

/** A set-up in the parts that travel: the survey once for a problem, the first model once for a stage, the rest for a term. */
export interface TermInput extends Pick<TermSetup, "first"> {
  readonly survey: Survey;
  readonly setup: Omit<TermSetup, "first" | "observed"> &
    Omit<Resources, "executor"> & { readonly observed: Omit<FrequencyData, "survey"> };
  readonly model: EarthModel;
  /** What is wanted besides the misfit. */
  readonly request?: GradientRequest;
  /** Above this misfit the `request` is left undone. */
  readonly ceiling?: number;
  readonly compare?: boolean;
  /** How many terms its stage has. */
  readonly among: number;
}

export interface TermOutput {
  readonly misfit: number;
  readonly result?: GradientResult;
  readonly comparison?: Omit<Comparison, "survey">;
}

const positive = z.number().positive();
const parts = {
  survey: z.array(schemas.shot),
  first: z.object({ model: schemas.model }),
  setup: z.object({
    stage: frequencyDomainSchema,
    observed: z.object({ frequency: z.number(), damping: z.number(), values: z.array(z.instanceof(Float64Array)) }),
    grid: schemas.grid,
    velocityRange: z.tuple([positive, positive]),
    scales: z.object({ wavelength: positive, spacing: positive }),
    backend: schemas.backend,
  }),
};
const schema = z.object({ model: schemas.model, request: z.object({ parameters: z.array(z.string()) }).optional() });
/** The parts keep their identity on a worker, and a large survey is slow to check for every task. */
const checked = new WeakSet<object>();

/**
 * One frequency of one trial model, whole on one worker: no thread waits for another inside it. The worker's one
 * workspace serves every term in turn, so the gradient is taken at once or not at all.
 */
export const termTask: Task<TermInput, TermOutput> = {
  name: "frequency-domain.term",
  anywhere: true,
  // A stage of few terms can keep few workers busy, so it should not be the one that is left to the end.
  rank: ({ among }) => among as number,
  validate(input) {
    schema.parse(input);
    for (const [name, part] of Object.entries(parts)) {
      const value = Reflect.get(input as object, name);
      if (!checked.has(value)) part.parse(value);
      checked.add(value);
    }
  },
  async run({ survey, first, setup: part, model, request, ceiling = Infinity, compare }, worker) {
    const executor = worker.cache("frequency-domain.executor", "", inlineExecutor);
    const cache = worker.cache("frequency-domain.cache", JSON.stringify(first.model.grid), createCache);
    const setup = {
      ...part,
      first,
      observed: { ...part.observed, survey: cache(survey, "copy", () => copySurvey(survey)) },
    };
    const F = operatorOf(setup, { ...part, executor });
    try {
      const on = await cache(part, "term", async () => {
        cache(first, "checked", () => checkModel(first.model));
        return prepareTerm(setup, F, await loadLoops({ backend: part.backend, cache }));
      });
      if (compare) {
        const { survey, ...comparison } = await on(F).compare(model);
        return { misfit: comparison.misfit, comparison };
      }
      const { misfit, gradient } = await on(F).evaluate(model);
      return { misfit, result: request && !(misfit > ceiling) ? await gradient(request) : undefined };
    } finally {
      await F.dispose();
    }
  },
};
