import type { EarthModel } from "@ewald/grid";
import { dataBand } from "../planning/data-band.ts";
import { createContext, type Setting } from "../setting.ts";
import { type PhaseFit, phaseFit } from "./phase-fit.ts";

/** How well a model explains the data near their lowest usable frequency. It needs no true model. */
export interface Fit extends Omit<PhaseFit, "share"> {
  /** The share of the traces that are more than a quarter of a cycle out of step. Chance alone gives a half. */
  readonly skipped: number;
  /** Whether that share is enough to distrust the model. */
  readonly cycleSkipped: boolean;
  /** One plain sentence. */
  readonly summary: string;
}

/** On Marmousi, recovered models leave under 1.5% of the traces out of step, with noise too, and cycle-skipped ones over 5%. */
const TOLERATED = 0.03;

/** A wrong model can be made to fit the very frequency that was inverted, so the test is made beside it. */
const ASIDE = 1.32;

export async function assessFit(problem: Setting & { readonly model: EarthModel }): Promise<Fit> {
  const context = createContext(problem);
  const { low, high, recorded } = dataBand(context.data);
  const frequency = recorded?.[0] ?? { frequency: Math.min(ASIDE * low, high), damping: 0 };
  const { share, ...fit } = await phaseFit(context, problem.model, frequency);
  const skipped = share((trend) => Math.cos(trend) < 0);
  const cycleSkipped = skipped > TOLERATED;
  const finding = `${(100 * skipped).toFixed(skipped < 0.1 ? 1 : 0)}% of the traces are more than a quarter of a cycle out of step at ${frequency.frequency.toFixed(1)} Hz`;
  const summary = cycleSkipped
    ? `Warning: the model is probably cycle-skipped, since ${finding}.`
    : recorded
      ? `The model fits the data (${finding}), but with no other frequency to test it that does not rule out cycle skipping.`
      : `There is no sign of cycle skipping: ${finding}.`;
  return { ...fit, skipped, cycleSkipped, summary };
}
