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

/** The terms of one stage, each evaluated whole by whichever worker is free. `maxMemory` is one worker's. */
export function sendTerms(setups: readonly TermSetup[], context: Context, maxMemory?: number): Term[] {
  const { executor, backend } = context;
  const first = executor.share(() => setups[0].first);
  let open = setups.length;
  return setups.map(({ first: _, observed: { survey, ...observed }, ...rest }) => {
    const setup = executor.share((): TermInput["setup"] => ({ ...rest, observed, backend, maxMemory }));
    const run = async (input: Pick<TermInput, "model" | "request" | "compare">): Promise<TermOutput> => {
      const outputs = [];
      const whole = { ...input, among: setups.length, setup, first, survey: sharedSurvey(context, survey) };
      for await (const output of executor.map(termTask, [whole])) outputs.push(output);
      return outputs[0];
    };
    return {
      grid: rest.grid,
      frequency: observed.frequency,
      async evaluate(model, expected) {
        const output = await run({ model, request: expected });
        return {
          misfit: output.misfit,
          async gradient(request) {
            const foreseen = JSON.stringify(request) === JSON.stringify(expected);
            return (foreseen ? output : await run({ model, request })).result as GradientResult;
          },
        };
      },
      compare: async (model) => ({ ...(await run({ model, compare: true })).comparison, survey }) as Comparison,
      dispose() {
        executor.release(setup);
        if (--open === 0) executor.release(first);
      },
    };
  });
}
