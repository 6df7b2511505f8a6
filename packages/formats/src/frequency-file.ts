import type { FrequencyData } from "@ewald/acquisition";
import { type ByteSource, utf8 } from "./byte-source.ts";
import { gunzip } from "./gunzip.ts";
import { groupBy } from "./numbers.ts";
import { type Note, Reading } from "./reading.ts";
import { groupShots } from "./survey/group-shots.ts";
import { positionRows } from "./survey/position-columns.ts";
import { projection } from "./survey/projection.ts";
import { findColumns, finite } from "./text/columns.ts";
import { readTable, type Table } from "./text/read-table.ts";

const version = 1;
const patterns = {
  frequency: /^(f|freq|frequency)$/,
  damping: /^damping(per|1)?$/,
  real: /^(re|real)$/,
  imaginary: /^(im|imag|imaginary)$/,
};

/** Data at a few frequencies as a CSV table with a row for each frequency, source and receiver. No digit is lost. */
export function* encodeFrequencyData(data: readonly FrequencyData[]): Iterable<Uint8Array> {
  yield utf8(
    `# ewald frequency data ${version}\n` +
      "# P = integral of p(t) exp(i 2 pi frequency t - damping t) dt. Metres and seconds; z is down.\n" +
      "frequency_hz,damping,shot,source_x,source_z,receiver_x,receiver_z,real,imaginary\n",
  );
  for (const { frequency, damping, survey, values } of data)
    for (const [i, { source, receivers }] of survey.entries()) {
      const shot = `${frequency},${damping},${i + 1},${source.x},${source.z}`;
      yield utf8(
        receivers.map(({ x, z }, r) => `${shot},${x},${z},${values[i][2 * r]},${values[i][2 * r + 1]}\n`).join(""),
      );
    }
}

/** Reads what `encodeFrequencyData` writes. Frequencies that have the same survey share one `survey` object. */
export function readFrequencyData(source: ByteSource): { data: FrequencyData[]; notes: Note[] } {
  const reading = new Reading(source.name);
  return { data: frequencyDataOf(readTable(gunzip(source, reading), reading), reading), notes: reading.notes };
}

export function hasFrequencies(table: Table, reading: Reading): boolean {
  const columns = findColumns(table, patterns, reading);
  return Boolean(columns.frequency && columns.real);
}

export function frequencyDataOf(table: Table, reading: Reading): FrequencyData[] {
  const stated = Number(/ewald\W+frequency\W+data\W+(\d+)/i.exec(table.preamble.join("\n"))?.[1] ?? version);
  if (stated !== version)
    throw reading.error(
      "unsupported",
      `this is frequency data of version ${stated}, and version ${version} is read. Update Ewald.`,
      { version: stated },
    );
  const columns = findColumns(table, patterns, reading);
  const missing = (["frequency", "real", "imaginary"] as const).filter((name) => !columns[name]);
  if (missing.length)
    throw reading.error(
      "bad-table",
      `no column is named ${missing.join(", ")}. Frequency data need frequency, real and imaginary beside the positions.`,
      { missing },
    );
  const rows = positionRows(table, reading).map((positions, i) => {
    const row = table.rows[i];
    const [frequency, damping, real, imaginary] = [
      columns.frequency,
      columns.damping,
      columns.real,
      columns.imaginary,
    ].map((column) => finite(table, row, column, reading));
    if (frequency < 0 || damping < 0 || frequency + damping === 0)
      throw reading.error(
        "bad-table",
        `line ${row.line} has frequency ${frequency} and damping ${damping}; neither may be negative, nor both zero.`,
        { line: row.line },
      );
    return { ...positions, frequency, damping, value: [real, imaginary] };
  });
  const { project } = projection(rows, reading);
  const surveys = new Map<string, FrequencyData["survey"]>();
  return groupBy(rows, ({ frequency, damping }) => `${frequency} ${damping}`).map((group) => {
    const { survey, shots } = groupShots(group, project);
    const key = JSON.stringify(survey);
    if (!surveys.has(key)) surveys.set(key, survey);
    const values = shots.map((shot) => Float64Array.from(shot.flatMap(({ value }) => value)));
    return { frequency: group[0].frequency, damping: group[0].damping, survey: surveys.get(key) ?? survey, values };
  });
}
