/** Keeps the latest result for as long as the arguments, as JSON, stay the same. */
export function remember<Arguments extends unknown[], Result>(
  compute: (...inputs: Arguments) => Result,
): (...inputs: Arguments) => Result {
  let kept: { key: string; result: Result } | undefined;
  return (...inputs) => {
    const key = JSON.stringify(inputs);
    if (kept?.key !== key) kept = { key, result: compute(...inputs) };
    return kept.result;
  };
}
