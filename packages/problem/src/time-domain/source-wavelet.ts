import type { Wavelet } from "@ewald/acquisition";
import { InputError } from "@ewald/grid";
import { cosineRamp, createFilter } from "@ewald/spectral";
import type { Setting } from "../context.ts";
import { createContext } from "../create-context.ts";
import { costOf } from "../stages/cost.ts";
import { expandPlan } from "../stages/plan.ts";
import { remainingPart } from "./band.ts";
import { STEP_ERROR } from "./discretise.ts";
import { estimateWavelets } from "./estimate-wavelets.ts";
import { setUp } from "./set-up.ts";
import type { TimeDomainOptions, TimeDomainStage } from "./stage.ts";

export interface SourceEstimation extends Omit<Setting, "wavelet">, Pick<TimeDomainStage, "band"> {
  /** The wavelet fades to nothing at this time in seconds; what comes later is taken for events that the model lacks. */
  readonly duration?: number;
}

/** The share of the duration over which the wavelet fades. */
const FADE = 1 / 3;

/** The one band-passed wavelet that best turns the start's data into the traces nearest to each source. */
export async function sourceWavelet({ band, duration = Infinity, ...setting }: SourceEstimation): Promise<Wavelet> {
  const context = createContext(setting);
  const stage = { objective: "time-domain", band, source: "common", stepError: STEP_ERROR.plain } as const;
  const stages = expandPlan([stage], context.objectives);
  // This refuses what the memory cannot hold.
  costOf(stages, context);
  const setup = setUp(stages[0].options as TimeDomainOptions, context.start, context);
  const period = 1 / setup.frequency;
  if (!(duration >= period))
    throw new InputError(
      "bad-option",
      `The wavelet's duration is ${duration} s, and one period in the middle of its band is ${period.toPrecision(2)} s. Give a longer one.`,
      { duration, period },
    );

  const { time, data } = (await estimateWavelets(setup, context))(0);
  const whole = createFilter(time, remainingPart(setup.corners)).apply(data);
  const samples = Math.ceil((duration - time.start) / time.dt) + 1;
  if (samples > time.samples) return { time, data: whole };
  const gain = (t: number): number => 1 - cosineRamp(time.start + t * time.dt, (1 - FADE) * duration, duration);
  return { time: { ...time, samples }, data: whole.slice(0, samples).map((value, t) => value * gain(t)) };
}
