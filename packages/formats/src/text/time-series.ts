import { smallStep } from "../model/axis-unit.ts";
import { evenStep, tidy } from "../numbers.ts";
import { type Contents, readFrom } from "../panel.ts";
import type { Reading } from "../reading.ts";
import { finite, numberColumns, parseHeading } from "./columns.ts";
import type { Table } from "./read-table.ts";

/** Traces beside a column of times, which is named so or is the evenly rising first of two. */
export function timeSeries(table: Table, reading: Reading): Omit<Contents, "format" | "encoding"> | undefined {
  const { rows, headings } = table;
  const columns = numberColumns(table);
  if (columns.length < 2) return undefined;
  const named = headings
    .find((cells) => cells.length >= rows[0].cells.length && cells.length <= rows[0].cells.length + 1)
    ?.map(parseHeading)
    .map((heading, index) => ({ ...heading, index }))
    .find(({ name }) => /^(t|times?|twt|seconds)$/.test(name));
  if (!named && (columns.length > 2 || rows.some(({ cells }) => cells.length < 2))) return undefined;
  const timeColumn = named?.index ?? columns[0];
  const others = columns.filter((column) => column !== timeColumn);
  const times = rows.map((row) => finite(table, row, { index: timeColumn }, reading));
  const step = evenStep(times, 0.2);
  if (!named && !(step && step > 0 && times[0] <= (step < smallStep ? 100 : 1) * step)) return undefined;
  if (rows.length > 1 && !(step && step > 0)) {
    const usual = times[1] - times[0];
    const i = times.findIndex(
      (time, i) => i > 0 && !(usual > 0 && Math.abs(time - times[i - 1] - usual) < 0.3 * usual),
    );
    const { line } = rows.at(i) ?? rows[0];
    throw reading.error(
      "uneven-times",
      `times must rise in even steps, but line ${line} has ${times.at(i)} after ${times.at(i - 1)}. Sort or resample the rows.`,
      { line },
    );
  }
  const data = new Float32Array(others.length * rows.length);
  for (const [i, row] of rows.entries())
    for (const [trace, column] of others.entries()) data[trace * rows.length + i] = table.number(row, column);
  const traces = {
    kind: "traces",
    traces: others.length,
    samples: rows.length,
    read: readFrom(data, rows.length),
  } as const;
  if (!step) return traces;
  if (!named?.unit && step >= smallStep) {
    const doubt = `Its times step by ${step}, which may be milliseconds or a count; the heading time_s or time_ms would tell.`;
    return { ...traces, doubt, t: { start: tidy((times[0] / step) * (reading.options.dt ?? 0)) } };
  }
  const seconds = named?.unit === "ms" ? 1e-3 : 1;
  return { ...traces, t: { step: tidy(step * seconds), start: tidy(times[0] * seconds) } };
}
