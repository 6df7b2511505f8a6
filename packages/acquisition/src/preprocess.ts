import { checkTime, demandFinite, demandPositive } from "./checks.ts";
import { type DroppedTraces, editTraces, type TraceEditing } from "./edit-traces.ts";
import type { Gather, Recording, TimeAxis } from "./gather.ts";
import { type LineSourceCorrection, toLineSource } from "./line-source.ts";
import { createProcessor, type Processing } from "./processor.ts";
import { createRecording, mapRecording } from "./recording.ts";
import type { Shot } from "./survey.ts";
import { createTimeResampler } from "./time-resampler.ts";
import { ON_NODE } from "./windowed-sinc.ts";

/** Plain data. Traces are edited first, then come the steps below in order, and last the `Processing`. */
export interface Preprocessing extends TraceEditing, Processing {
  /** In metres, in place of every source's z. */
  readonly sourceDepth?: number;
  readonly receiverDepth?: number;
  /** Seconds added to the time of every sample; the samples stay as they are. */
  readonly timeShift?: number;
  /** A new time axis. What is not given keeps the record's interval, start and end. */
  readonly resample?: Partial<TimeAxis>;
  /** Corrects a point source's spreading to that of a line source, which is what 2-D modelling has. */
  readonly lineSource?: LineSourceCorrection;
}

function atDepths({ source, receivers }: Shot, { sourceDepth, receiverDepth }: Preprocessing): Shot {
  demandFinite({ sourceDepth: sourceDepth ?? 0, receiverDepth: receiverDepth ?? 0 });
  return {
    source: { ...source, z: sourceDepth ?? source.z },
    receivers: receiverDepth === undefined ? receivers : receivers.map(({ x }) => ({ x, z: receiverDepth })),
  };
}

function resampledAxis(time: TimeAxis, { dt = time.dt, start = time.start, samples }: Partial<TimeAxis>): TimeAxis {
  demandPositive({ dt });
  const duration = time.start + (time.samples - 1) * time.dt - start;
  const axis = { samples: samples ?? Math.floor(duration / dt + ON_NODE) + 1, dt, start };
  checkTime(axis);
  return axis;
}

/** A recording whose gathers are processed as they are fetched. Bad settings are refused at once. */
export function preprocess(
  recording: Recording,
  steps: Preprocessing,
): { recording: Recording; dropped: DroppedTraces } {
  const { timeShift = 0, resample, lineSource } = steps;
  demandFinite({ timeShift });
  const shifted = { ...recording.time, start: recording.time.start + timeShift };
  const time = resampledAxis(shifted, resample ?? {});
  const resampler = resample && createTimeResampler(shifted, time);
  const { recording: edited, dropped } = editTraces(recording, steps);
  const survey = edited.survey.map((shot) => atDepths(shot, steps));
  const run = (raw: Float32Array, shot: Shot): Gather => {
    const gather = { shot, time, data: resampler ? resampler.apply(raw) : raw };
    const { data } = lineSource ? toLineSource(gather, lineSource) : gather;
    return { shot, time, data: createProcessor(shot, time, steps).apply(data, data) };
  };
  // A trial on silence finds bad settings now, and not in the middle of a run.
  run(new Float32Array(survey[0].receivers.length * shifted.samples), survey[0]);
  return { recording: mapRecording(edited, ({ data }, shot) => run(data, survey[shot]), { survey, time }), dropped };
}

/** `preprocess` for one gather, which is left as it is. */
export function preprocessGather(gather: Gather, steps: Preprocessing): Gather {
  return preprocess(createRecording([gather]), steps).recording.gather(0);
}
