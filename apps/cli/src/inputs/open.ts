import { relative } from "node:path";
import type { ByteSource, Note, ReadOptions } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import type { Reading } from "../job/file-schemas.ts";
import type { Output } from "../terminal/output.ts";

/** A path as it is shown: from the working folder, unless it lies outside it. */
export function shownPath(path: string): string {
  const near = relative(".", path);
  return near === "" || near.startsWith("..") ? path : near;
}

export const open = (path: string): ByteSource => openFile(shownPath(path));

export function readOptions({ geometry, ...options }: Reading): ReadOptions {
  return { ...options, geometry: geometry === undefined ? undefined : open(geometry) };
}

/** Passes on what a reader or a writer noted. */
export function tell(output: Pick<Output, "warn">, notes: readonly Note[]): void {
  for (const { level, message } of notes) output.warn(level === "warning" ? `Warning: ${message}` : message);
}
