const PAGE = 65536;

export const MAXIMUM_PAGES = 65536;

/** Bytes left unused at the start of a memory, so that an address a little below an array does not wrap around. */
export const GUARD = 16384;

/** A memory with room for `bytes` after the guard. It never grows, so views of it stay valid. */
export function createMemory(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil((GUARD + bytes) / PAGE);
  if (pages > MAXIMUM_PAGES)
    throw new RangeError(
      `This needs ${(bytes / 2 ** 30).toFixed(1)} GiB in one block, and WebAssembly allows 4. Use a coarser grid or the native back end.`,
    );
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
}
