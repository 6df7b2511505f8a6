import type { ComplexFrequency, FrequencyData, Recording } from "@ewald/acquisition";
import { InputError } from "@ewald/grid";
import { cacheOf } from "../cache.ts";
import type { Context } from "../context.ts";
import { picksOf, spectrumOf } from "../first-arrivals.ts";
import { traceHands } from "../trace-hands.ts";
import { recorded } from "./check-frequency.ts";
import {
  type Transform,
  type Transformed,
  type TransformInput,
  transformShot,
  transformTask,
} from "./transform-task.ts";

const keyOf = ({ frequency, damping, mute }: Transform): string => `${frequency} ${damping} ${mute}`;

function firstNotFinite(values: Float32Array): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

const transformsOf = (context: Context, recording: Recording): Map<string, FrequencyData> =>
  cacheOf(context)(recording, "transforms", () => new Map<string, FrequencyData>());

function lacking(context: Context, recording: Recording, wanted: readonly Transform[]): Transform[] {
  const made = transformsOf(context, recording);
  return [...new Map(wanted.map((one) => [keyOf(one), one])).values()].filter((one) => !made.has(keyOf(one)));
}

/** One pass over the shots, for those of the `wanted` transforms that the context lacks. */
function createPass(context: Context, recording: Recording, wanted: readonly Transform[]) {
  const cache = transformsOf(context, recording);
  const transforms = lacking(context, recording, wanted);
  const [{ survey }, picks] = [recording, picksOf(recording, context)];
  return {
    *inputs(): Generator<TransformInput> {
      if (transforms.length === 0) return;
      const isChecked = cache.size > 0;
      const { peakFrequency } = spectrumOf(recording, context);
      for (const shot of survey.keys()) {
        const gather = recording.gather(shot);
        const trace = isChecked ? -1 : Math.floor(firstNotFinite(gather.data) / gather.time.samples);
        if (trace >= 0)
          throw new InputError(
            "bad-trace",
            `Trace ${trace} of shot ${shot}, counting from 0, is not finite. Drop bad traces first.`,
            { shot, trace },
          );
        yield { gather, transforms, peakFrequency, picks: picks[shot] };
      }
    },
    finish(shots: readonly Transformed[]): FrequencyData[] {
      for (const [shot, made] of shots.entries()) picks[shot] = made.picks;
      for (const [i, one] of transforms.entries())
        cache.set(keyOf(one), {
          frequency: one.frequency,
          damping: one.damping,
          survey,
          values: shots.map(({ values }) => values[i]),
        });
      return wanted.map((one) => cache.get(keyOf(one)) as FrequencyData);
    },
  };
}

/** The observed data at each frequency. The traces are read once for all that have not been asked for before. */
export function observedAt(
  context: Context,
  frequencies: readonly ComplexFrequency[],
  mute?: Transform["mute"],
): FrequencyData[] {
  const { data } = context;
  if (!("survey" in data)) return frequencies.map((frequency) => recorded(data, frequency));
  const pass = createPass(
    context,
    data,
    frequencies.map(({ frequency, damping }) => ({ frequency, damping, mute })),
  );
  return pass.finish(Array.from(pass.inputs(), transformShot));
}

/** Does the work of later calls of `observedAt` in one pass, on the workers. */
export async function prepareObserved(context: Context, transforms: readonly Transform[]): Promise<void> {
  const { data } = context;
  if (!("survey" in data) || lacking(context, data, transforms).length === 0) return;
  const run = async (): Promise<void> => {
    const pass = createPass(context, data, transforms);
    const shots: Transformed[] = [];
    for await (const made of traceHands(data, context).map(transformTask, pass.inputs())) shots.push(made);
    pass.finish(shots);
  };
  // Stages that start side by side often want the same transforms, so passes go in turn.
  const passes = cacheOf(context)(data, "passes", () => ({ latest: Promise.resolve() }));
  passes.latest = passes.latest.then(run, run);
  await passes.latest;
}
