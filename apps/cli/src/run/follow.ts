import type { EarthModel } from "@ewald/grid";
import { type Inversion, invert, type Step } from "@ewald/inversion";
import type { Output } from "../terminal/output.ts";
import { counted, rounded } from "../terminal/units.ts";
import { firstMisfit, type HistoryLine, historyLine } from "./history.ts";

export interface Outcome {
  readonly model: EarthModel;
  readonly history: readonly HistoryLine[];
}

export interface Following {
  /** Heads each line of progress, where there are several inversions. */
  readonly name?: string;
  /** The history up to the checkpoint that the inversion resumes from. */
  readonly history?: readonly HistoryLine[];
  /** `history` ends with this step, and grows after the call. */
  onStep?(step: Step, history: readonly HistoryLine[]): void;
}

/** Runs an inversion, with a progress bar and a line for each stage. */
export async function followInversion(
  output: Output,
  inversion: Inversion,
  following: Following = {},
): Promise<Outcome> {
  const { name, onStep } = following;
  const history = [...(following.history ?? [])];
  const steps = invert(inversion);
  try {
    for (;;) {
      const { done, value: step } = await steps.next();
      if (done) return { model: step, history };
      const line = historyLine(step);
      history.push(line);
      onStep?.(step, history);
      const { stages, progress } = step;
      const event = { ...line, stages, progress, name };
      const where = `${name ? `${name}, stage` : "Stage"} ${line.stage}/${stages} (${line.label})`;
      if (line.type === "iteration") output.progress(progress, where, event);
      else {
        const fall = `misfit ${rounded(firstMisfit(history, history.length - 1))} to ${rounded(line.misfit)}`;
        output.say(`${where}: ${fall} in ${counted(line.iteration, "iteration")}`, event);
        output.progress(progress, where);
      }
    }
  } finally {
    await steps.return(inversion.start);
  }
}
