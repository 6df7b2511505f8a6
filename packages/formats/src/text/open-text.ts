import type { ByteSource } from "../byte-source.ts";
import { evenStep, range, tidy } from "../numbers.ts";
import { option } from "../options.ts";
import { type Axis, type Contents, readFrom } from "../panel.ts";
import type { Reading } from "../reading.ts";
import { findColumns, finite, metresIn, parseHeading } from "./columns.ts";
import { readTable, type Table } from "./read-table.ts";

const common = { format: "text", encoding: "text" } as const;

/** Numbers as text: a list of x, z and value; traces beside their times; a matrix; or a plain run of values. */
export function openText(source: ByteSource, reading: Reading): Contents {
  return tableContents(readTable(source, reading), reading);
}

export function tableContents(table: Table, reading: Reading): Contents {
  const { shape, transpose } = reading.options;
  const { rows } = table;
  const width = rows[0].cells.length;
  const count = rows.reduce((sum, { cells }) => sum + cells.length, 0);
  const ragged = rows.find(({ cells }) => cells.length !== width);
  if (!ragged && !(shape && shape[0] * shape[1] === count)) {
    const labelled = (width === 3 && nodeList(table, reading)) || (width > 1 && timeSeries(table, reading));
    if (labelled) return labelled;
  }
  const data = new Float32Array(count);
  let next = 0;
  for (const row of rows)
    for (let column = 0; column < row.cells.length; column++) data[next++] = table.number(row, column);

  const isMatrix = !ragged && width > 1 && rows.length > 1;
  if (isMatrix && (!shape || shape.includes(width))) {
    const matrix = { ...common, traces: rows.length, samples: width, read: readFrom(data, width) };
    return { ...matrix, across: "both", unlabelled: true, ...statedGrid(table, width, rows.length, reading) };
  }
  if (!shape && ragged)
    throw reading.error(
      "bad-table",
      `line ${ragged.line} has ${ragged.cells.length} values and line ${rows[0].line} has ${width}. Mend it, or set ${option("shape", "NXxNZ")} to read the values as one run.`,
      { line: ragged.line },
    );
  if (!shape) {
    const stated = statedGrid(table, width, rows.length, reading);
    return stated
      ? { ...common, ...stated, traces: width, samples: rows.length, read: readFrom(data, rows.length) }
      : { ...common, traces: count, samples: 1, read: readFrom(data, 1), flat: true };
  }
  if (shape[0] * shape[1] !== count)
    throw reading.error(
      "shape-mismatch",
      `the size does not fit the shape: ${shape.join(" × ")} is ${shape[0] * shape[1]} values, and the file has ${count}. Set ${option("shape", "NXxNZ")}.`,
    );
  const [traces, samples] = transpose ? [shape[1], shape[0]] : shape;
  return { ...common, traces, samples, read: readFrom(data, samples) };
}

/** The grid in the comment that opens our own files. */
function statedGrid(
  { preamble }: Table,
  columns: number,
  rows: number,
  reading: Reading,
): Pick<Contents, "kind" | "x" | "z"> | undefined {
  const line = preamble.find((text) => /ewald\W+grid\W+1\b/i.test(text));
  if (!line) return undefined;
  const [nx, nz, dx, dz, x0, z0] = ["nx", "nz", "dx", "dz", "x0", "z0"].map((key) =>
    Number(new RegExp(`\\b${key}=(-?\\d+([.,]\\d+)?(e[-+]?\\d+)?)`, "i").exec(line)?.[1].replace(",", ".")),
  );
  if (nx !== columns || nz !== rows)
    throw reading.error(
      "shape-mismatch",
      `its first comment promises ${nz} rows of ${nx} values, and it has ${rows} of ${columns}. Copy it again, or mend the comment.`,
    );
  return Number.isFinite(dx + dz + x0 + z0) && dx > 0 && dz > 0
    ? { kind: "model", x: { step: dx, start: x0 }, z: { step: dz, start: z0 } }
    : undefined;
}

/** Traces beside a column of times, which is named so or is the evenly rising first of two. */
function timeSeries(table: Table, reading: Reading): Contents | undefined {
  const { rows, headings } = table;
  const width = rows[0].cells.length;
  const named = headings
    .find((cells) => cells.length === width)
    ?.map(parseHeading)
    .map((heading, index) => ({ ...heading, index }))
    .find(({ name }) => /^(t|times?|twt|seconds)$/.test(name));
  if (!named && width > 2) return undefined;
  const timeColumn = named?.index ?? 0;
  const times = rows.map((row) => table.number(row, timeColumn));
  const step = evenStep(times, 0.2);
  if (!named && !(step && step > 0 && times[0] < 100 * step)) return undefined;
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
  const data = new Float32Array((width - 1) * rows.length);
  for (const [i, row] of rows.entries())
    for (let trace = 0; trace < width - 1; trace++)
      data[trace * rows.length + i] = table.number(row, trace + Number(trace >= timeColumn));
  const traces = {
    ...common,
    kind: "traces",
    traces: width - 1,
    samples: rows.length,
    read: readFrom(data, rows.length),
  } as const;
  if (!step) return traces;
  if (!named?.unit && step >= 0.25) {
    const doubt = `Its times step by ${step}, which may be milliseconds or a count; the heading time_s or time_ms would tell.`;
    return { ...traces, doubt, t: { start: tidy((times[0] / step) * (reading.options.dt ?? 0)) } };
  }
  const seconds = named?.unit === "ms" ? 1e-3 : 1;
  return { ...traces, t: { step: tidy(step * seconds), start: tidy(times[0] * seconds) } };
}

/** A row for each node of a regular grid, in any order: columns named x and z, or else the first two of three. */
function nodeList(table: Table, reading: Reading): Contents | undefined {
  const named = findColumns(table, { x: /^(x|distance)$/, z: /^(z|depth)$/ }, reading);
  const columns = named.x && named.z ? [named.x, named.z] : [{ index: 0 }, { index: 1 }];
  const { rows } = table;
  const [xs, zs] = columns.map((column) =>
    rows.map((row) => table.number(row, column.index) * metresIn(column, reading)),
  );
  const [[nx, x], [nz, z]] = [xs, zs].map((values): [number, Required<Axis>] => {
    const distinct = Float64Array.from(new Set(values)).sort();
    return [distinct.length, { step: evenStep(distinct, 0.01) ?? 0, start: range(distinct)[0] }];
  });
  const nodes = xs.map((_, i) => Math.round((xs[i] - x.start) / x.step) * nz + Math.round((zs[i] - z.start) / z.step));
  if (x.step && z.step && nx * nz === rows.length && new Set(nodes).size === rows.length) {
    const data = new Float32Array(rows.length);
    for (const [i, row] of rows.entries())
      data[nodes[i]] = finite(table, row, { index: 3 - columns[0].index - columns[1].index }, reading);
    return { ...common, kind: "model", traces: nx, samples: nz, read: readFrom(data, nz), x, z };
  }
  if (!named.x || !named.z) return undefined;
  throw reading.error(
    "bad-table",
    `its ${rows.length} rows, with ${nx} values of x and ${nz} of z, do not fill an even grid. Give each node once.`,
  );
}
