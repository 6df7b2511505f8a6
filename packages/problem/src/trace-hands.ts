import { type Executor, inlineExecutor } from "@ewald/executor";
import type { Context } from "./context.ts";

/** Who does a brief job on whole traces. They are not worth sending over a network, or to a lone thread. */
export const traceHands = ({ executor }: Context): Executor =>
  executor.sharesMemory && executor.workers > 1 ? executor : inlineExecutor();
