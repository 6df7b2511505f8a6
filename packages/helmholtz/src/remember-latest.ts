const KEPT = 12;

/** A pure function of numbers that keeps its latest results, since an inversion returns to the same few grids. */
export function rememberLatest<Numbers extends number[], T>(
  compute: (...numbers: Numbers) => T,
): (...numbers: Numbers) => T {
  const kept = new Map<string, T>();
  return (...numbers) => {
    const key = numbers.join();
    const result = kept.get(key) ?? compute(...numbers);
    kept.delete(key);
    kept.set(key, result);
    if (kept.size > KEPT) kept.delete([...kept.keys()][0]);
    return result;
  };
}
