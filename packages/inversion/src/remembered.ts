/** Remembers values by a key for as long as their owner lives. The owner must be something that a run never changes. */
export function remembered<T>(): (owner: object, key: string | number, create: () => T) => T {
  const owners = new WeakMap<object, Map<string | number, T>>();
  return (owner, key, create) => {
    const known = owners.get(owner) ?? new Map<string | number, T>();
    owners.set(owner, known);
    if (!known.has(key)) known.set(key, create());
    return known.get(key) as T;
  };
}
