import { option } from "../options.ts";
import type { Panel } from "../panel.ts";
import { Reading } from "../reading.ts";
import { geometryRows } from "./geometry-table.ts";

/** The panels with the positions of the `geometry` table, whose rows run through all their traces in turn. */
export function withGeometry(panels: readonly Panel[], reading: Reading): readonly Panel[] {
  const { geometry } = reading.options;
  if (!geometry) return panels;
  const table = new Reading(geometry.name, reading.options, reading.notes);
  const rows = geometryRows(geometry, table);
  const traces = panels.reduce((sum, panel) => sum + panel.traces, 0);
  if (rows.length !== traces)
    throw table.error(
      "geometry-mismatch",
      `${rows.length} rows for the ${traces} traces of ${reading.file}. The table in ${option("geometry")} needs one row for each trace, dead ones too.`,
      { rows: rows.length, traces },
    );
  let next = 0;
  return panels.map((panel) => {
    const first = next;
    next += panel.traces;
    const header: Panel["header"] = (trace) => {
      const { code = 1, delay = panel.time?.start ?? 0, record = 0 } = panel.header?.(trace) ?? {};
      const row = rows[first + trace];
      return { ...row, record: row.record || record, channel: first + trace + 1, code, delay };
    };
    return { ...panel, header, headerBytes: undefined };
  });
}
