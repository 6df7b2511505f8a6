import type { Backend, Memory } from "./backend.ts";

/** The arrays of a workspace by name: a number of floats, or `{ ints }` for integers. */
export type Layout = Readonly<Record<string, number | { readonly ints: number }>>;

export type Arrays<L extends Layout> = {
  readonly [Name in keyof L]: L[Name] extends number ? Float32Array : Int32Array;
};

/** Arrays in one block of memory. WebAssembly kernels copy their arguments unless all come from one workspace. */
export interface Workspace<L extends Layout> {
  readonly arrays: Arrays<L>;
  readonly memory: Memory;
}

/** The widest vector, and a cache line. */
export const ALIGNMENT = 64;

export function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

function lengthOf(entry: Layout[string]): number {
  const length = typeof entry === "number" ? entry : entry.ints;
  if (!Number.isSafeInteger(length) || length < 0) throw new RangeError(`${length} is not the length of an array`);
  return length;
}

/** The bytes that a layout takes. Each array is padded to a whole number of vectors. */
export function bytesOf(layout: Layout): number {
  return Object.values(layout).reduce<number>((sum, entry) => sum + aligned(4 * lengthOf(entry)), 0);
}

/** Zeroed, aligned arrays. First touch of memory is slow, so allocate once and reuse. */
export function allocate<L extends Layout>(
  backend: Backend,
  layout: L,
  options: { shared?: boolean } = {},
): Workspace<L> {
  return attach(backend.reserve(bytesOf(layout), options.shared ?? false), layout);
}

/** The arrays of a layout in memory that `allocate` made, on this thread or another. */
export function attach<L extends Layout>(memory: Memory, layout: L): Workspace<L> {
  const { storage } = memory;
  const buffer = "buffer" in storage ? storage.buffer : storage;
  if ("buffer" in storage) wasmMemories.set(buffer, storage);
  let next = memory.start;
  const entries = Object.entries(layout).map(([name, entry]) => {
    const length = lengthOf(entry);
    const array =
      typeof entry === "number" ? new Float32Array(buffer, next, length) : new Int32Array(buffer, next, length);
    next += aligned(array.byteLength);
    return [name, array];
  });
  return { arrays: Object.fromEntries(entries), memory };
}

/** The WebAssembly memory behind the buffer of a workspace's arrays. */
export const wasmMemories = new WeakMap<ArrayBufferLike, WebAssembly.Memory>();
