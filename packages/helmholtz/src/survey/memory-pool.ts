import type { Executor } from "@ewald/executor";
import { allocate, type Backend, type Memory } from "@ewald/kernel";

interface Block {
  readonly backend: Backend;
  readonly bytes: number;
  readonly memory: Memory;
}

const spares = new WeakMap<Executor, Block[]>();

/** Pages that are never touched cost nothing, so a block has room for the larger grids of later stages. */
const withHeadroom = (bytes: number): number => Math.max(bytes, Math.min(Math.max(4 * bytes, 2 ** 28), 2 ** 31));

/**
 * Shared memory of at least `bytes`, not zeroed. It is freed only when every thread that saw it has collected its
 * garbage, which may be never, so blocks are kept for the executor's next modelling instead.
 */
export function borrowMemory(
  executor: Executor,
  backend: Backend,
  bytes: number,
): { memory: Memory; giveBack(): void } {
  const free = spares.get(executor) ?? [];
  spares.set(executor, free);
  const index = free.findIndex((block) => block.backend === backend && block.bytes >= bytes);
  const create = (size: number): Block => {
    free.shift();
    return { backend, bytes: size, memory: allocate(backend, { all: size / 4 }, { shared: true }).memory };
  };
  const block = index >= 0 ? free.splice(index, 1)[0] : create(withHeadroom(bytes));
  return { memory: block.memory, giveBack: () => void free.unshift(block) };
}
