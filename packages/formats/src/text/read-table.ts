import type { ByteSource } from "../byte-source.ts";
import { limits } from "../limits.ts";
import { quote, type Reading } from "../reading.ts";
import { decodeText } from "./decode-text.ts";
import { isNumber, parseNumber } from "./parse-number.ts";
import { separatorOf, splitCells } from "./split-cells.ts";

export interface Row {
  /** From 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  /** The lines above the numbers: titles, comments and column names. */
  readonly preamble: readonly string[];
  /** Each of those lines as cells, nearest to the numbers first. */
  readonly headings: readonly (readonly string[])[];
  readonly rows: readonly Row[];
  /** The value of a cell, or an error that names its line. */
  number(row: Row, column: number): number;
}

const comment = /^\s*"?(#|%|!|\/\/)/;

/** Rows of numbers, as people and spreadsheets write them. */
export function readTable(source: ByteSource, reading: Reading): Table {
  const wayOut = "Save it in a binary format.";
  reading.limit(source.size, limits.textBytes, "bytes of text", wayOut);
  const text = decodeText(source.read(0, source.size));
  let count = 0;
  for (const pattern = /[\n,;|]|[ \t]+/g; pattern.test(text); ) count++;
  reading.limit(count, limits.textCells, "cells of text", wayOut);
  const lines = text.split("\n");

  const isContent = (line: string): boolean => /[^\s,;|"]/.test(line) && !comment.test(line);
  const content = lines.filter(isContent);
  const sample = content.slice(-50).filter((line) => looksNumeric(line.split(/[\s,;|"]+/)));
  // A single column with decimal commas looks like two columns, unless its heading shows that there is one.
  const oneColumn =
    content.length > sample.length &&
    content.length > 1 &&
    /^[^\s,;|\d]+$/.test(content[0].trim()) &&
    sample.every((line) => /^\s*-?\d+(,\d+(e[-+]?\d+)?)?\s*$/i.test(line)) &&
    !sample.every((line) => line.includes(","));
  const separator = oneColumn ? " " : separatorOf(sample);
  const first = lines.findIndex((line) => isContent(line) && looksNumeric(splitCells(line, separator)));
  if (first < 0)
    throw reading.error("no-traces", "the text holds no row of numbers. Check that this is the right file.");

  const preamble = lines.slice(0, first);
  const headings = preamble
    .map((line) => splitHeading(line.replace(comment, ""), separator))
    .filter((cells) => cells.length)
    .reverse();
  const rows: Row[] = [];
  for (let i = first; i < lines.length; i++)
    // Tables that were joined end to end repeat their headings.
    if (isContent(lines[i]) && lines[i] !== preamble.at(-1))
      rows.push({ line: i + 1, cells: splitCells(lines[i].replace(/\s#.*/, ""), separator) });

  const decimal = decimalMark(rows, separator, reading);
  const number = ({ line, cells }: Row, column: number): number => {
    const cell = cells[column] ?? "";
    const value = parseNumber(cell, decimal);
    if (value !== undefined) return value;
    throw reading.error(
      "bad-table",
      `line ${line}, column ${column + 1} is ${cell ? quote(cell) : "empty"}, not a number. Mend it, or start the line with #.`,
      { line, value: cell },
    );
  };
  return { preamble, headings, rows, number };
}

/** Names and remarks may stand beside the numbers, but most cells of a row of data are numbers. */
function looksNumeric(cells: readonly string[]): boolean {
  const filled = cells.filter(Boolean);
  const numbers = filled.filter(isNumber).length;
  return (
    numbers > filled.length / 2 ||
    (numbers >= 2 && filled.length > 4 && isNumber(filled[0]) && numbers >= filled.length / 2)
  );
}

/** A unit in brackets belongs to the name before it. */
function splitHeading(line: string, separator: string): string[] {
  return splitCells(separator === " " ? line.replace(/\s([([])/g, "$1") : line, separator);
}

/** The mark that the cells themselves prove. Where "1,500" is all there is to go by, the file is refused. */
function decimalMark(rows: readonly Row[], separator: string, reading: Reading): "." | "," {
  let doubtful: [Row, string] | undefined;
  for (const row of rows)
    for (const cell of row.cells) {
      if (!/[.,]/.test(cell)) continue;
      const [point, comma] = [parseNumber(cell, "."), parseNumber(cell, ",")];
      if ((point === undefined) !== (comma === undefined)) return point === undefined ? "," : ".";
      if (point !== undefined && (separator === ";" || cell.includes(","))) doubtful ??= [row, cell];
    }
  if (!doubtful) return ".";
  const [{ line }, value] = doubtful;
  throw reading.error(
    "ambiguous-number",
    `line ${line} has ${quote(value)}, whose mark may be decimal or between thousands. Save the numbers without thousands separators, or with other than three decimals.`,
    { line, value },
  );
}
