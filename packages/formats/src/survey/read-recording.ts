import type { Recording, TimeAxis } from "@ewald/acquisition";
import { InputError } from "@ewald/grid";
import type { ByteSource } from "../byte-source.ts";
import { limits } from "../limits.ts";
import { range } from "../numbers.ts";
import { openContents } from "../open-contents.ts";
import { type MapLine, option, type ReadOptions } from "../options.ts";
import type { Panel } from "../panel.ts";
import { type Note, Reading } from "../reading.ts";
import { demandShape, demandTime, toPanel } from "../to-panel.ts";
import { checkPositions, noGeometry } from "./check-positions.ts";
import { commonTime } from "./common-time.ts";
import { groupShots } from "./group-shots.ts";
import { dropFaulty, listTraces } from "./list-traces.ts";
import { projection } from "./projection.ts";
import type { Fault } from "./screen-traces.ts";
import { withGeometry } from "./with-geometry.ts";

export interface RecordingOptions extends ReadOptions {
  /** Keeps dead, zero and NaN traces and reads no samples on opening: for a file that only lends its geometry. */
  readonly keepBadTraces?: boolean;
}

export interface RecordingResult {
  readonly recording: Recording;
  /** How many traces were left out, by cause. */
  readonly dropped: Record<Fault, number>;
  /** The line that map positions were projected onto, if they were. */
  readonly line?: MapLine;
  readonly notes: Note[];
}

/**
 * The shots of one or several files. Opening passes once through the files to find the bad traces and keeps only
 * the positions; `recording.gather` then reads one shot at a time.
 */
export function readRecording(
  sources: ByteSource | readonly ByteSource[],
  options: RecordingOptions = {},
): RecordingResult {
  const files = [sources].flat();
  if (files.length === 0) throw new InputError("no-traces", "No data file was given.");
  const reading = new Reading(
    files.length > 1 ? `${files[0].name} and ${files.length - 1} more` : files[0].name,
    options,
  );
  const { panels, dt } = openPanels(files, reading);
  const all = listTraces(withGeometry(panels, reading), files, reading, options.keepBadTraces);
  const { traces, dropped } = dropFaulty(all, reading);
  checkPositions(traces, reading);
  // A silent trace still marks where the line runs, so dropping it moves no other trace.
  const placed = all.filter(
    ({ fault, source, receiver }) =>
      !fault ||
      (fault !== "auxiliary" &&
        source.y !== 0 &&
        receiver.y !== 0 &&
        Number.isFinite(source.x + source.y + receiver.x + receiver.y)),
  );
  const { project, line } = projection(placed, reading);
  const { survey, shots } = groupShots(traces, project);
  const time = commonTime(traces, dt, reading);
  reading.limit(
    range(shots.map(({ length }) => length))[1] * time.samples,
    limits.values,
    "samples in one shot",
    "Cut or resample the traces.",
  );

  // Only these stay in memory.
  const places = shots.map((shot) => ({
    panels: shot.map(({ panel }) => panel),
    indices: Int32Array.from(shot, ({ index }) => index),
    shifts: Int32Array.from(shot, ({ delay }) => Math.round((delay - time.start) / dt)),
  }));
  return { recording: lazyRecording(survey, time, places), dropped, line, notes: reading.notes };
}

function lazyRecording(
  survey: Recording["survey"],
  time: TimeAxis,
  places: readonly { panels: Panel[]; indices: Int32Array; shifts: Int32Array }[],
): Recording {
  const gather: Recording["gather"] = (shot) => {
    if (!places[shot]) throw new RangeError(`There is no shot ${shot} among ${places.length}.`);
    const { panels, indices, shifts } = places[shot];
    const data = new Float32Array(panels.length * time.samples);
    for (const [i, panel] of panels.entries()) data.set(panel.read(indices[i], 1), i * time.samples + shifts[i]);
    return { shot: survey[shot], time, data };
  };
  return { survey, time, gather };
}

function openPanels(files: readonly ByteSource[], { options, notes }: Reading): { panels: Panel[]; dt: number } {
  let dt = 0;
  const panels = files.map((file) => {
    const reading = new Reading(file.name, options, notes);
    const contents = openContents(file, reading);
    if (contents.kind === "model" && !options.dt)
      throw reading.error(
        "not-traces",
        `this is a model of ${contents.traces} × ${contents.samples} cells, not traces. Give the shot gathers, or set ${option("dt", "SECONDS")} if these are they.`,
      );
    demandShape(contents, reading);
    const panel = toPanel(contents, reading, "traces");
    if (!panel.header && !options.geometry) throw noGeometry(reading);
    const time = demandTime(panel, contents, reading);
    dt ||= time.dt;
    if (Math.abs(time.dt - dt) > 1e-6 * dt)
      throw reading.error(
        "mixed-sampling",
        `the sample interval is ${time.dt} s, but ${dt} s in ${files[0].name}. Resample one, or set ${option("dt", "SECONDS")} if a header is wrong.`,
      );
    return panel;
  });
  return { panels, dt };
}
