import { InputError } from "@ewald/grid";
import { checkTime, demand } from "./checks.ts";
import type { Gather, Recording, TimeAxis } from "./gather.ts";
import type { Survey } from "./survey.ts";
import { ON_NODE } from "./windowed-sinc.ts";

function describeTime({ samples, dt, start }: TimeAxis): string {
  return `${samples} samples at ${dt} s from ${start} s`;
}

export function checkSameTime(found: TimeAxis, time: TimeAxis, name: string): void {
  const { samples, dt, start } = found;
  if (samples !== time.samples || Math.abs(dt - time.dt) + Math.abs(start - time.start) > ON_NODE * dt)
    throw new InputError(
      "time-mismatch",
      `${name} has ${describeTime(found)}, where ${describeTime(time)} are expected. Resample it to that axis.`,
      { found: found, expected: time },
    );
}

/** Refuses a gather that is not `traces` traces on the axis `time`. */
export function checkGather(
  gather: Gather,
  name: string,
  time = gather.time,
  traces = gather.shot.receivers.length,
): Gather {
  checkSameTime(gather.time, time, name);
  const { samples } = time;
  if (gather.data.length !== traces * samples || gather.shot.receivers.length !== traces)
    throw new InputError(
      "size-mismatch",
      `${name} has ${gather.shot.receivers.length} receivers and ${gather.data.length} values, where ${traces} traces ` +
        `of ${samples} samples are expected. Give one trace for each receiver.`,
      { length: gather.data.length, traces, samples },
    );
  return gather;
}

function checkShot(shot: number, survey: Survey): void {
  demand(survey[shot] !== undefined, "shot", shot, `a whole number from 0 to ${survey.length - 1}`);
}

function lazyRecording(survey: Survey, time: TimeAxis, fetch: (shot: number) => Gather): Recording {
  return {
    survey,
    time,
    gather(shot) {
      checkShot(shot, survey);
      return checkGather(fetch(shot), `Shot ${shot}`, time, survey[shot].receivers.length);
    },
  };
}

/** A recording of gathers that are in memory and share a time axis. */
export function createRecording(gathers: readonly Gather[]): Recording {
  if (gathers.length === 0) throw new InputError("no-traces", "A recording needs at least one gather.");
  const { time } = gathers[0];
  checkTime(time);
  for (const [shot, gather] of gathers.entries()) checkGather(gather, `Shot ${shot}`, time);
  return lazyRecording(
    gathers.map(({ shot }) => shot),
    time,
    (shot) => gathers[shot],
  );
}

/** Runs `map` on each gather when it is fetched. A map that changes the survey or the time axis declares the new one. */
export function mapRecording(
  recording: Recording,
  map: (gather: Gather, shot: number) => Gather,
  { survey = recording.survey, time = recording.time }: { survey?: Survey; time?: TimeAxis } = {},
): Recording {
  return lazyRecording(survey, time, (shot) => map(recording.gather(shot), shot));
}

/** The `shots` of a recording, counted from zero, in the order given. Nothing is read. */
export function selectShots(recording: Recording, shots: readonly number[]): Recording {
  for (const shot of shots) checkShot(shot, recording.survey);
  const survey = shots.map((shot) => recording.survey[shot]);
  return lazyRecording(survey, recording.time, (shot) => recording.gather(shots[shot]));
}
