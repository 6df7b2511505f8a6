import type { EarthModel } from "@ewald/grid";
import { assessFit, type Inversion, invert } from "@ewald/inversion";
import type { Misfits } from "../ui/misfit-panel.ts";

/** The state of an inversion, ready to show. */
export interface Update {
  readonly text: string;
  /** Of the work; absent once it is done. */
  readonly share?: number;
  readonly iterations: number;
  readonly model: EarthModel;
  readonly misfits: Misfits;
}

/** An update for each iteration, and a last one that judges the fit from the data alone. */
export async function* follow(inversion: Inversion): AsyncGenerator<Update> {
  const [x, y]: number[][] = [[], []];
  let [iterations, model] = [0, inversion.start];
  for await (const step of invert(inversion)) {
    if (step.type === "iteration" && step.iteration > 0) iterations++;
    x.push(iterations);
    y.push(step.type === "stage" ? Number.NaN : step.misfit);
    model = step.model();
    const text = `Iteration ${iterations}, stage ${step.stage + 1} of ${step.stages}: ${step.label}`;
    yield { text, share: step.progress, iterations, model, misfits: { x, y } };
  }
  const { summary } = await assessFit({ ...inversion, model });
  yield { text: `Finished after ${iterations} iterations. ${summary}`, iterations, model, misfits: { x, y } };
}
