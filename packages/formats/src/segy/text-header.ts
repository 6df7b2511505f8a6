import type { Grid } from "@ewald/grid";
import { latin1 } from "../byte-source.ts";

export const textRecordBytes = 3200;

/** The runs of EBCDIC code page 037 that are printable in ASCII, by their first code. */
const runs: [number, string][] = [
  [0x40, " "],
  [0x4b, ".<(+|&"],
  [0x5a, "!$*);"],
  [0x60, "-/"],
  [0x6b, ",%_>?"],
  [0x79, "`:#@'=\""],
  [0x81, "abcdefghi"],
  [0x91, "jklmnopqr"],
  [0xa1, "~stuvwxyz"],
  [0xba, "[]"],
  [0xc0, "{ABCDEFGHI"],
  [0xd0, "}JKLMNOPQR"],
  [0xe0, "\\"],
  [0xe2, "STUVWXYZ"],
  [0xf0, "0123456789"],
];
const ebcdic = runs.reduce((table, [code, run]) => table.padEnd(code, "\0") + run, "");

/** A text record in EBCDIC or ASCII, whichever gives more letters, digits and spaces, as printable ASCII. */
export function decodeTextRecord(bytes: Uint8Array): string {
  const [asAscii, asEbcdic] = [latin1(bytes), Array.from(bytes, (byte) => ebcdic[byte] ?? "\0").join("")];
  const score = (text: string): number => text.replace(/[^\w ]/g, "").length;
  return (score(asAscii) > score(asEbcdic) ? asAscii : asEbcdic).replace(/[^ -~]/g, " ");
}

/** Forty cards of 80 columns, in EBCDIC. */
export function encodeTextRecord(lines: readonly string[], revision: number): Uint8Array {
  const closing = [revision === 2 ? "SEG-Y_REV2.0" : "SEG Y REV1", "END TEXTUAL HEADER"];
  const cards = Array.from({ length: 40 }, (_, i) =>
    `C${`${i + 1}`.padStart(2)} ${lines[i] ?? closing[i - 38] ?? ""}`.padEnd(80),
  );
  return Uint8Array.from(cards.join(""), (character) => ebcdic.indexOf(character));
}

/** SEG-Y has no exact place for a depth axis, so a model's grid is spelled out on cards. */
export function gridCards({ nx, nz, dx, dz, x0, z0 }: Grid): string[] {
  return ["EWALD GRID VERSION 1, IN METRES", `NX=${nx} DX=${dx} X0=${x0}`, `NZ=${nz} DZ=${dz} Z0=${z0}`];
}

export function gridFromCards(text: string): Grid | undefined {
  if (!text.includes("EWALD GRID VERSION 1,")) return undefined;
  const values = ["NX", "NZ", "DX", "DZ", "X0", "Z0"].map((key) =>
    Number(new RegExp(` ${key}=(\\S+)`).exec(text)?.[1]),
  );
  const [nx, nz, dx, dz, x0, z0] = values;
  return values.every(Number.isFinite) && dx > 0 && dz > 0 ? { nx, nz, dx, dz, x0, z0 } : undefined;
}
