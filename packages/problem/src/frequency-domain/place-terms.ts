import { type Executor, inlineExecutor } from "@ewald/executor";
import { cacheOf } from "../cache.ts";
import type { Context } from "../context.ts";
import { loadLoops } from "../loops/loops.ts";
import type { Term } from "../term.ts";
import { openTerm, type TermSetup } from "./open-term.ts";
import { placementOf } from "./placement.ts";
import { sendTerms } from "./send-terms.ts";
import { termCost } from "./term-cost.ts";

/** The same workers, of which only the first two share a solve. */
function pairOf(context: Context): Executor {
  const { executor } = context;
  if (executor.workers === 2) return executor;
  return cacheOf(context)(executor, "pair", () => ({
    workers: 2,
    sharesMemory: executor.sharesMemory,
    share: executor.share.bind(executor),
    release: executor.release.bind(executor),
    map: executor.map.bind(executor),
    burst: executor.burst?.bind(executor),
    burstOutlook: executor.burstOutlook?.bind(executor),
    close: executor.close.bind(executor),
  }));
}

/** A term that is `sent`, except while `isAlone`: the workers then share it. Either way gives the same bits. */
function eitherWay(sent: Term, openShared: () => Promise<Term>, isAlone: () => boolean): Term {
  let shared: Promise<Term> | undefined;
  const now = (): Term | Promise<Term> => {
    if (!isAlone()) return sent;
    shared ??= openShared();
    return shared;
  };
  return {
    ...sent,
    evaluate: async (model, expected) => (await now()).evaluate(model, expected),
    async dispose() {
      await sent.dispose();
      await (await shared?.catch(() => undefined))?.dispose();
    },
  };
}

/** The terms of one stage, where they are done soonest: each whole on one worker, or shared among the workers in turn. */
export async function placeTerms(setups: readonly TermSetup[], context: Context): Promise<Term[]> {
  const { executor, maxMemory } = context;
  const { stage } = setups[0];
  const loops = await loadLoops(context);
  // Only L-BFGS accepts most of its trials, so that a gradient taken at once is seldom wasted.
  const travels = !stage.ownMisfit && stage.optimizer === "lbfgs" && stage.lineSearch !== "parabolic";
  const hasHelp = executor.workers > 1 || executor.workersPerMachine;
  const costOf = (setup: TermSetup) => termCost({ ...setup, frequency: setup.observed }, context);
  const placement = hasHelp ? placementOf(setups.map(costOf), travels, context) : "shared";
  if (placement === "shared" || placement === "here") {
    const own = placement === "here" ? cacheOf(context)(executor, "inline", inlineExecutor) : executor;
    const terms: Term[] = [];
    for (const setup of setups) terms.push(await openTerm(setup, { ...context, executor: own }, loops));
    return terms;
  }
  const each = maxMemory && maxMemory / (executor.workersPerMachine ?? executor.workers);
  const { terms, isAlone } = sendTerms(setups, context, each);
  if (placement === "sent") return terms;
  const hands = placement === "paired if alone" ? { ...context, executor: pairOf(context) } : context;
  return terms.map((term, i) =>
    eitherWay(
      term,
      () => openTerm(setups[i], hands, loops),
      () => isAlone() && executor.burstOutlook?.() !== "busy",
    ),
  );
}
