import type { Survey } from "@ewald/acquisition";
import type { Shared } from "@ewald/executor";
import { cacheOf } from "../cache.ts";
import type { Context } from "../context.ts";
import type { Comparison, GradientResult, Term } from "../term.ts";
import type { TermSetup } from "./open-term.ts";
import { type TermInput, type TermOutput, termTask } from "./term-task.ts";

function sharedSurvey(context: Context, survey: Survey): Shared<Survey> {
  const handles = cacheOf(context)(context.executor, "surveys", () => new WeakMap<Survey, Shared<Survey>>());
  const handle = handles.get(survey) ?? context.executor.share(() => survey);
  handles.set(survey, handle);
  return handle;
}

/**
 * A line search nearly always refuses a trial in which one term has grown by this factor, so that term's gradient waits to
 * be asked for. That spares half of the gradients that would be wasted, and under 1% of the terms are then solved twice.
 */
const HOPELESS = 1.15;

/**
 * The terms of one stage, each evaluated whole by whichever worker is free, and whether no other stage's are open.
 * `maxMemory` is one worker's.
 */
export function sendTerms(
  setups: readonly TermSetup[],
  context: Context,
  maxMemory?: number,
): { terms: Term[]; isAlone(): boolean } {
  const { executor, backend } = context;
  const first = executor.share(() => setups[0].first);
  const stages = cacheOf(context)(executor, "open stages", () => new Set<object>()).add(first);
  let open = setups.length;
  const terms = setups.map(({ first: _, observed: { survey, ...observed }, ...rest }): Term => {
    const setup = executor.share((): TermInput["setup"] => ({ ...rest, observed, backend, maxMemory }));
    const run = async (input: Pick<TermInput, "model" | "request" | "ceiling" | "compare">): Promise<TermOutput> => {
      const outputs = [];
      const whole = { ...input, among: setups.length, setup, first, survey: sharedSurvey(context, survey) };
      for await (const output of executor.map(termTask, [whole])) outputs.push(output);
      return outputs[0];
    };
    let ceiling: number | undefined;
    return {
      grid: rest.grid,
      frequency: observed.frequency,
      async evaluate(model, expected) {
        const { misfit, result } = await run({ model, request: expected, ceiling });
        return {
          misfit,
          async gradient(request) {
            ceiling = HOPELESS * misfit;
            if (result && JSON.stringify(request) === JSON.stringify(expected)) return result;
            return (await run({ model, request })).result as GradientResult;
          },
        };
      },
      compare: async (model) => ({ ...(await run({ model, compare: true })).comparison, survey }) as Comparison,
      dispose() {
        executor.release(setup);
        if (--open > 0) return;
        executor.release(first);
        stages.delete(first);
      },
    };
  });
  return { terms, isAlone: () => stages.size === 1 };
}
