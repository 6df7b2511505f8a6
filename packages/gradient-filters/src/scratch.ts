import { type Arrays, allocate, attach, type Backend, bytesOf, type Layout, type Memory } from "@ewald/kernel";

const kept = new WeakMap<Backend, WeakRef<{ memory: Memory; bytes: number }>>();

/**
 * Arrays of unknown content, valid until the next call. Filters are rebuilt at every iteration and fresh memory costs
 * more than filtering does, so all of them work in one block, which the garbage collector may take back.
 */
export function scratch<L extends Layout>(backend: Backend, layout: L): Arrays<L> {
  let block = kept.get(backend)?.deref();
  if (!block || block.bytes < bytesOf(layout)) {
    const floats = Math.ceil((1.25 * bytesOf(layout)) / 4);
    block = { memory: allocate(backend, { floats }).memory, bytes: 4 * floats };
    kept.set(backend, new WeakRef(block));
  }
  return attach(block.memory, layout).arrays;
}
