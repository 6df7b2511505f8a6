import { type ByteSource, latin1, readHead } from "../byte-source.ts";
import { limits } from "../limits.ts";
import { quote, type Reading } from "../reading.ts";
import { decodeText } from "../text/decode-text.ts";

/** Stands between the header and the values of a one-file RSF. */
export const separator = "\f\f\x04";

/** The key=value pairs of an RSF header, where the last of a repeated key holds. */
export class RsfHeader {
  private readonly keys = new Map<string, string>();
  /** Where the values start, if they are in this file. */
  readonly dataStart?: number;

  constructor(
    source: ByteSource,
    private readonly reading: Reading,
  ) {
    const head = readHead(source, limits.rsfHeaderBytes);
    const end = latin1(head).indexOf(separator);
    if (end >= 0) this.dataStart = end + separator.length;
    else reading.limit(source.size, limits.rsfHeaderBytes, "bytes of RSF header", "Name the header, not its binary.");
    for (const [token] of decodeText(end < 0 ? head : head.subarray(0, end)).matchAll(/#.*|(?:[^\s"]|"[^"\n]*")+/g)) {
      const pair = /^(\w+)=(.*)/.exec(token);
      if (pair) this.keys.set(pair[1], pair[2].replace(/^["']|["']$/g, ""));
    }
  }

  text(key: string): string | undefined {
    return this.keys.get(key);
  }

  number(key: string): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    if (text.trim() === "" || !(Math.abs(Number(text)) < 1e30)) throw this.fault(key, "a number");
    return Number(text);
  }

  size(axis: number): number {
    const size = this.number(`n${axis}`) ?? (axis > 1 ? 1 : 0);
    if (!Number.isInteger(size) || size < 1) throw this.fault(`n${axis}`, "a whole number of at least 1");
    return size;
  }

  fault(key: string, need: string): Error {
    const value = this.text(key);
    return this.reading.error(
      "bad-header",
      `${key} is ${value === undefined ? "missing" : quote(value)} in the RSF header; it must be ${need}.`,
      { key, value },
    );
  }
}
