import type { Recording } from "@ewald/acquisition";
import { type Executor, inlineExecutor } from "@ewald/executor";
import type { Context } from "./context.ts";

/** Fewer samples than this are done before a thread has started. */
const FEWEST_SAMPLES = 1e6;

/** Who does a brief job on whole traces. They are not worth sending over a network, or to a lone thread. */
export function traceHands({ survey, time }: Recording, { executor }: Context): Executor {
  const samples = time.samples * survey.reduce((sum, { receivers }) => sum + receivers.length, 0);
  return executor.sharesMemory && executor.workers > 1 && samples >= FEWEST_SAMPLES ? executor : inlineExecutor();
}
