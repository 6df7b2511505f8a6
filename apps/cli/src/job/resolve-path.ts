import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";

/** A path as people type it: from their home folder, or with the backslashes of Windows. */
export function resolvePath(folder: string, path: string): string {
  const typed = resolve(folder, path.replace(/^~(?=[/\\])/, homedir));
  return path.includes("\\") && !existsSync(typed) ? resolvePath(folder, path.replaceAll("\\", "/")) : typed;
}
