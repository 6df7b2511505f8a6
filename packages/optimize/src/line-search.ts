/**
 * `backtracking` takes the first step that lowers the value enough and is not far too short; `parabolic` comes close to
 * the minimum along the line. Both need values alone. `wolfe` also asks for the slope, for the strong Wolfe conditions.
 */
export type LineSearch = "backtracking" | "parabolic" | "wolfe";

export interface Trial {
  readonly step: number;
  readonly value: number;
  slope(): Promise<number>;
}

export interface Line<T extends Trial> {
  /** The value and the slope, which is negative, at a step of zero. */
  readonly value: number;
  readonly slope: number;
  readonly firstStep: number;
  readonly longestStep: number;
  at(step: number): Promise<T>;
}

const TRIALS = 14;
const SUFFICIENT = 1e-4;
const CURVATURE = 0.9;

/** Goldstein's limits on the decrease as a share of what the slope predicts. It is a half at a parabola's minimum. */
const shares = { backtracking: [SUFFICIENT, 0.9], parabolic: [0.33, 0.67] };

async function judge(kind: LineSearch, trial: Trial, share: number, slope: number): Promise<"short" | "good" | "long"> {
  // A value that is NaN or infinite counts as a step too long.
  if (!(share >= SUFFICIENT)) return "long";
  if (kind !== "wolfe") return share < shares[kind][0] ? "long" : share > shares[kind][1] ? "short" : "good";
  const remaining = (await trial.slope()) / slope;
  return remaining > CURVATURE ? "short" : remaining < -CURVATURE ? "long" : "good";
}

/** A step that lowers the value, or nothing if none was found. */
export async function searchLine<T extends Trial>(kind: LineSearch, line: Line<T>): Promise<T | undefined> {
  let [short, long] = [0, Number.POSITIVE_INFINITY];
  let step = Math.min(line.firstStep, line.longestStep);
  let best: T | undefined;
  for (let count = 1; count <= TRIALS; count++) {
    const trial = await line.at(step);
    const share = (trial.value - line.value) / (step * line.slope);
    const verdict = await judge(kind, trial, share, line.slope);
    const improved = share >= SUFFICIENT && (!best || trial.value < best.value);
    if (improved) best = trial;
    else if (best && kind !== "wolfe") break;
    if (verdict === "good") return kind === "wolfe" ? trial : best;
    if (verdict === "long") long = step;
    else if (step >= line.longestStep) break;
    else short = step;
    // Once the minimum is bracketed, further trials cost more than they gain.
    if (best && kind !== "wolfe" && count >= 3 && long < Number.POSITIVE_INFINITY) break;

    const vertex = share < 1 ? step / (2 * (1 - share)) : Number.isNaN(share) ? 0 : Number.POSITIVE_INFINITY;
    const [least, most] =
      long === Number.POSITIVE_INFINITY
        ? [1.5 * step, 10 * step]
        : [short + 0.1 * (long - short), short + 0.9 * (long - short)];
    step = Math.min(Math.max(vertex, least), most, line.longestStep);
  }
  return best;
}
