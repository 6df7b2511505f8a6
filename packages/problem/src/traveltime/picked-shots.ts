import {
  createRecording,
  type Gather,
  type Picking,
  pickArrivals,
  type Recording,
  type TracePick,
} from "@ewald/acquisition";
import type { Task } from "@ewald/executor";
import { InputError } from "@ewald/grid";
import { schemas } from "@ewald/modelling/internal";
import { z } from "zod";
import { cacheOf } from "../cache.ts";
import type { Context } from "../context.ts";
import { traceHands } from "../trace-hands.ts";

/** More shots than this add little to a smooth model. */
export const MOST_SHOTS = 24;

export interface PickedShots {
  /** The picks of each shot that has some. */
  readonly shots: readonly (readonly TracePick[])[];
  /** Of the first arrivals, in seconds. */
  readonly period: number;
}

const schema = z.object({ gathers: z.array(schemas.gather).min(1) });

/** Shots guide one another's picks, so one worker takes them all. The calling thread is then free to drive other stages. */
export const pickTask: Task<{ readonly gathers: readonly Gather[] }, Picking> = {
  name: "traveltime.pick",
  anywhere: true,
  validate: (input) => void schema.parse(input),
  run: ({ gathers }) => pickArrivals(createRecording(gathers)),
};

async function pick(recording: Recording, skipped: readonly number[], context: Context): Promise<PickedShots> {
  const stride = Math.ceil(recording.survey.length / MOST_SHOTS);
  const gathers = [...recording.survey.keys()]
    .filter((shot) => !skipped.includes(shot))
    .filter((_, i) => i % stride === 0)
    .map((shot) => recording.gather(shot));
  for await (const { picks, period } of traceHands(recording, context).map(pickTask, [{ gathers }])) {
    const shots = gathers.map((_, shot) => picks.filter((one) => one.shot === shot)).filter(({ length }) => length > 0);
    if (shots.length > 0) return { shots, period };
  }
  throw new InputError("no-picks", "No first arrival is clear enough to pick. Leave the traveltime stage out.");
}

/** Picks a recording once for all the stages that skip the same shots. */
export async function pickedShots(
  recording: Recording,
  skipped: readonly number[],
  context: Context,
): Promise<PickedShots> {
  const known = cacheOf(context)(recording, `arrivals ${skipped}`, (): { picked?: PickedShots } => ({}));
  known.picked ??= await pick(recording, skipped, context);
  return known.picked;
}
