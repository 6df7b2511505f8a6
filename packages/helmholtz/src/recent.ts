import { ByteCache } from "@ewald/executor";

const BYTES = 2 ** 25;

/** Keeps the values used most lately, the last of them whatever its size. An inversion returns to the same few grids. */
export function recent<T>(bytesOf: (value: T) => number): (key: string, create: () => T) => T {
  const cache = new ByteCache<T>({ cacheBytes: BYTES });
  return (key, create) => {
    const known = cache.get(key);
    if (known) return known;
    const value = create();
    cache.set(key, value, bytesOf(value));
    cache.evict([key]);
    return value;
  };
}
