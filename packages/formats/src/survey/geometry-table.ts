import type { Survey } from "@ewald/acquisition";
import { type ByteSource, utf8 } from "../byte-source.ts";
import { checkOptions } from "../check-options.ts";
import { gunzip } from "../gunzip.ts";
import type { ReadOptions } from "../options.ts";
import type { TraceHeader } from "../panel.ts";
import { type Note, Reading } from "../reading.ts";
import { readTable } from "../text/read-table.ts";
import { groupShots } from "./group-shots.ts";
import { positionRows } from "./position-columns.ts";
import { projection } from "./projection.ts";

/** The table's rows in the order of the traces: that of a `trace` column which counts them all, else as they stand. */
export function geometryRows(source: ByteSource, reading: Reading): TraceHeader[] {
  const rows = positionRows(readTable(gunzip(source, reading), reading), reading);
  if (new Set(rows.map(({ trace }) => trace)).size === rows.length)
    rows.sort((a, b) => (a.trace ?? 0) - (b.trace ?? 0));
  return rows;
}

/** The survey of a table with a row for each trace. */
export function readGeometry(source: ByteSource, options: ReadOptions = {}): { survey: Survey; notes: Note[] } {
  checkOptions(options);
  const reading = new Reading(source.name, options);
  const rows = geometryRows(source, reading);
  return { survey: groupShots(rows, projection(rows, reading).project).survey, notes: reading.notes };
}

/** The survey as a CSV table that `readGeometry` and the `geometry` option read. */
export function* encodeGeometry(survey: Survey): Iterable<Uint8Array> {
  yield utf8("shot,source_x,source_z,receiver_x,receiver_z\n");
  for (const [i, { source, receivers }] of survey.entries())
    yield utf8(receivers.map(({ x, z }) => `${i + 1},${source.x},${source.z},${x},${z}\n`).join(""));
}
