import type { Shared } from "./executor.ts";

/** What a `Shared` handle holds. It stays with the caller; only `sharedId` and the loaded value travel. */
export interface Handle<T = unknown> extends Shared<T> {
  readonly load: () => T;
}

// The ESM and CommonJS builds may both be loaded, and each counts from zero.
const prefix = Math.random().toString(36).slice(2);
let count = 0;

export function share<T>(load: () => T): Handle<T> {
  return { sharedId: `${prefix}-${count++}`, load };
}

/** Separates an input's own values from its handles, both by property. */
export function splitInput(input: object): { values: Record<string, unknown>; handles: [string, Handle][] } {
  const entries = Object.entries(input);
  const isHandle = ([, value]: (typeof entries)[number]): boolean =>
    typeof value?.sharedId === "string" && typeof value.load === "function";
  return { values: Object.fromEntries(entries.filter((entry) => !isHandle(entry))), handles: entries.filter(isHandle) };
}
