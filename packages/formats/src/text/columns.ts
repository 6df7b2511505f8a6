import { metresPer } from "../options.ts";
import type { Reading } from "../reading.ts";
import { isNumber } from "./parse-number.ts";
import type { Row, Table } from "./read-table.ts";

/** A heading without its case, punctuation and unit: "Source X (km)" is sourcex in km. */
export function parseHeading(heading: string): { name: string; unit?: string } {
  const words = heading
    .normalize("NFKC")
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
  const unit =
    words.length > 1 && /^(k?m|ft|feet|met(er|re)s|m?s|sec|hz)$/.test(words.at(-1) ?? "") ? words.pop() : undefined;
  return { name: words.join(""), unit };
}

export interface Column {
  readonly index: number;
  readonly unit?: string;
}

/** The columns whose names match, in the line above the numbers that names most of them. */
export function findColumns<Key extends string>(
  table: Table,
  patterns: Record<Key, RegExp>,
  reading: Reading,
): Partial<Record<Key, Column>> {
  const matches = table.headings
    .slice(0, 50)
    .map((cells) =>
      cells
        .map(parseHeading)
        .flatMap(({ name, unit }, index) =>
          (Object.keys(patterns) as Key[])
            .filter((key) => patterns[key].test(name))
            .map((key) => [key, { index, unit }] as const),
        ),
    );
  const best = matches.reduce((most, found) => (found.length > most.length ? found : most), []);
  const twice = best.find(([key], i) => best.findIndex(([other]) => other === key) < i);
  if (twice)
    throw reading.error(
      "bad-table",
      `column ${twice[1].index + 1} is a second column for ${twice[0]}. Remove or rename one.`,
    );
  const width = table.headings[matches.indexOf(best)]?.length ?? Infinity;
  const wide = best.length > 1 && table.rows.find(({ cells }) => cells.length > width);
  if (wide)
    throw reading.error(
      "bad-table",
      `line ${wide.line} has ${wide.cells.length} cells under ${width} column names. Name every column; with decimal commas, separate cells by semicolons.`,
      { line: wide.line },
    );
  return Object.fromEntries(best) as Partial<Record<Key, Column>>;
}

/** The columns that hold any number; the rest are remarks. */
export function numberColumns({ rows }: Table): number[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const found = new Uint8Array(width);
  for (const { cells } of rows) for (const [column, cell] of cells.entries()) found[column] ||= Number(isNumber(cell));
  return [...found.keys()].filter((column) => found[column]);
}

/** A finite value, or 0 if the table has no such column. */
export function finite(table: Table, row: Row, column: Column | undefined, reading: Reading): number {
  const value = column ? table.number(row, column.index) : 0;
  if (Number.isFinite(value)) return value;
  throw reading.error("bad-table", `line ${row.line} has ${value} where a finite number is needed. Mend it.`, {
    line: row.line,
  });
}

/** Metres in the column's own unit, or else in that of the `lengthUnit` option. */
export function metresIn(column: Column | undefined, { options }: Reading): number {
  const unit = column?.unit ?? options.lengthUnit;
  return metresPer[unit === "km" ? "km" : unit === "ft" || unit === "feet" ? "ft" : "m"];
}
