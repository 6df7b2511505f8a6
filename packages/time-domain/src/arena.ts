import { type Arrays, attach, type Backend, bytesOf, type Layout, type Memory } from "@ewald/kernel";

/** Lays arrays out in one block that is kept from shot to shot. They hold whatever was there before. */
export type Arena = <L extends Layout>(layout: L, limit: number) => Arrays<L>;

/** Shots differ a little in size, and memory that is never touched costs nothing. */
const HEADROOM = 1.25;

export function createArena(backend: Backend): Arena {
  let block: { memory: Memory; bytes: number } | undefined;
  return (layout, limit) => {
    if (!block || block.bytes < bytesOf(layout)) {
      const bytes = Math.floor(Math.min(limit, HEADROOM * bytesOf(layout)));
      // Lets the old block be collected if the new one does not fit beside it.
      block = undefined;
      block = { memory: backend.reserve(bytes, false), bytes };
    }
    return attach(block.memory, layout).arrays;
  };
}
