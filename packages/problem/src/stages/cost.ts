import { InputError } from "@ewald/grid";
import type { Context, Setting } from "../context.ts";
import { createContext } from "../create-context.ts";
import type { Cost } from "../term.ts";
import { expandPlan, type Plan, type PlannedStage } from "./plan.ts";

export interface StageCost extends Pick<Cost, "onCaller"> {
  readonly label: string;
  readonly iterations: number;
  /** A rough time for all its iterations on one core with native kernels. */
  readonly seconds: number;
  readonly bytes: number;
}

/** Times add up over stages; memory is the peak. */
export interface PlanCost extends Omit<StageCost, "label" | "onCaller"> {
  readonly stages: readonly StageCost[];
}

/** A product with the Hessian takes about two gradients' time, and an iteration of Gauss-Newton about six of them. */
const PRODUCT = { seconds: 2, count: 6 };

const gigabytes = (bytes: number): string => `${(bytes / 1e9).toPrecision(3)} GB`;

export function costOf(stages: readonly PlannedStage[], context: Context): PlanCost {
  const { start, maxMemory = Number.POSITIVE_INFINITY } = context;
  const known = new Map<PlannedStage, StageCost>();
  const costs = stages.map((stage, i) => {
    const { kind, options, label } = stage;
    if (known.has(stage)) return known.get(stage) as StageCost;
    const dense = stages.slice(0, i + 1).some((earlier) => earlier.options.firstDensity);
    const missing = options.parameters.find((name) => !start[name] && !(name === "density" && dense));
    if (missing)
      throw new InputError(
        `no-${missing}`,
        `Stage ${i + 1} (${label}) updates ${missing}, and the start has none. Give a starting ${missing}.`,
      );
    const once = kind.cost(options, context);
    const newton = options.optimizer === "gauss-newton";
    const seconds =
      once.seconds * (newton ? 1 + PRODUCT.seconds * Math.min(options.innerIterations ?? Infinity, PRODUCT.count) : 1);
    const { bytes, onCaller } = once;
    if (bytes > maxMemory)
      throw new InputError(
        "memory",
        `Stage ${i + 1} (${label}) needs about ${gigabytes(bytes)} of memory, and the limit is ${gigabytes(maxMemory)}. Raise maxMemory, lower the frequency or use a smaller model.`,
        { bytes, maxMemory },
      );
    const { iterations } = options;
    const cost = { label, iterations, seconds: seconds * (iterations + 1), bytes, ...(onCaller && { onCaller }) };
    known.set(stage, cost);
    return cost;
  });
  const total = (key: "iterations" | "seconds"): number => costs.reduce((sum, cost) => sum + cost[key], 0);
  return {
    stages: costs,
    iterations: total("iterations"),
    seconds: total("seconds"),
    bytes: Math.max(...costs.map(({ bytes }) => bytes)),
  };
}

/** What a plan will take. It solves nothing, and refuses all that `invert` would refuse before its first iteration. */
export function estimatePlan(problem: Setting & { readonly plan: Plan }): PlanCost {
  const context = createContext(problem);
  return costOf(expandPlan(problem.plan, context.objectives), context);
}
