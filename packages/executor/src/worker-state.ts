import type { WorkerState } from "./executor.ts";

export function workerState(): WorkerState {
  const slots = new Map<string, { key: string; value: unknown }>();
  return {
    cache<T>(slot: string, key: string, create: () => T): T {
      if (slots.get(slot)?.key === key) return slots.get(slot)?.value as T;
      // The old value goes first, so that the two need not fit in memory together.
      slots.delete(slot);
      const value = create();
      slots.set(slot, { key, value });
      if (value instanceof Promise) value.catch(() => slots.get(slot)?.value === value && slots.delete(slot));
      return value;
    },
  };
}
