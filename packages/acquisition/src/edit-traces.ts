import { InputError } from "@ewald/grid";
import { demand } from "./checks.ts";
import type { Recording } from "./gather.ts";
import { checkOffsets, offsetsOf, type Range } from "./offsets.ts";
import { mapRecording, selectShots } from "./recording.ts";
import { findTraceFaults, type TraceFault } from "./trace-faults.ts";
import { selectTraces } from "./traces.ts";

export interface TraceEditing {
  /** Places in the recording, counted from 0. */
  readonly killShots?: readonly number[];
  /** Places among each shot's receivers, counted from 0. */
  readonly killChannels?: readonly number[];
  /** The unsigned horizontal distances in metres that are kept. */
  readonly offsets?: Range;
  /** Drops dead, non-finite and wildly noisy traces, which takes one pass over the data. */
  readonly dropBadTraces?: boolean;
}

/** How many traces were dropped, each under the first reason that applies. */
export type DroppedTraces = Record<"killed" | "offset" | TraceFault, number>;

function checkPlaces(key: string, places: readonly number[], count: number): void {
  for (const place of places)
    demand(Number.isInteger(place) && place >= 0 && place < count, key, place, `a whole number from 0 to ${count - 1}`);
}

/** The recording without the traces that `editing` names, or the shots that have none left. */
export function editTraces(
  recording: Recording,
  editing: TraceEditing,
): { recording: Recording; dropped: DroppedTraces } {
  const { killShots = [], killChannels = [], offsets = [0, Infinity], dropBadTraces = false } = editing;
  const { survey } = recording;
  checkOffsets(offsets);
  checkPlaces("killShots", killShots, survey.length);
  checkPlaces(
    "killChannels",
    killChannels,
    survey.reduce((most, { receivers }) => Math.max(most, receivers.length), 0),
  );
  const dropped: DroppedTraces = { killed: 0, offset: 0, dead: 0, nonFinite: 0, noisy: 0 };
  const channels = survey.map((shot, s) => {
    const killed = killShots.includes(s);
    const faults = dropBadTraces && !killed ? findTraceFaults(recording.gather(s)) : [];
    return [...offsetsOf(shot)].flatMap((offset, r) => {
      const outside = Math.abs(offset) < offsets[0] || Math.abs(offset) > offsets[1];
      const reason = killed || killChannels.includes(r) ? "killed" : outside ? "offset" : faults[r];
      if (reason) dropped[reason]++;
      return reason ? [] : [r];
    });
  });
  const shots = [...survey.keys()].filter((s) => channels[s].length > 0);
  if (shots.length === 0)
    throw new InputError(
      "no-traces",
      `No trace is left: ${dropped.killed} were killed, ${dropped.offset} are outside the offsets ${offsets.join(" to ")} m ` +
        `and ${dropped.dead + dropped.nonFinite + dropped.noisy} are bad. Kill fewer, or widen the offsets.`,
      dropped,
    );
  const edited = shots.map((s) => ({ ...survey[s], receivers: channels[s].map((r) => survey[s].receivers[r]) }));
  return {
    recording: mapRecording(selectShots(recording, shots), (gather, i) => selectTraces(gather, channels[shots[i]]), {
      survey: edited,
    }),
    dropped,
  };
}
