import type { Encoded } from "@ewald/formats";

/** A file to download, and what its format could not hold. */
export interface Made {
  readonly file: File;
  readonly notes: readonly string[];
}

export function fileOf(name: string, encoded: Encoded): Made {
  // An encoder may reuse a chunk's memory for the next.
  const parts = Array.from(encoded, (chunk) => chunk.slice());
  return { file: new File(parts, name), notes: encoded.notes.map(({ message }) => message) };
}
