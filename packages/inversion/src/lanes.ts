import type { Problem, Stage } from "@ewald/problem";

/** How many stages like this one to have under way at once: one more than the workers, so that none waits for this thread. */
export function lanesFor(problem: Problem, stage: Stage): number {
  const { executor, maxMemory = Number.POSITIVE_INFINITY } = problem.context;
  if (executor.workers < 2) return 1;
  const [{ bytes, onCaller }] = problem.estimate([stage]).stages;
  return onCaller ? 1 : Math.max(1, Math.min(executor.workers + 1, Math.floor(maxMemory / (2 * bytes))));
}

/** Maps the `items`, starting them in order, with at most `lanes` under way. Nothing is still running when it fails. */
export async function mapInLanes<T, U>(items: readonly T[], lanes: number, map: (item: T) => Promise<U>): Promise<U[]> {
  const results: U[] = [];
  const failures = new Map<number, unknown>();
  const queue = items.entries();
  const lane = async (): Promise<void> => {
    for (const [i, item] of queue) {
      if (failures.size > 0) return;
      await map(item).then(
        (result) => (results[i] = result),
        (error) => failures.set(i, error),
      );
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  if (failures.size > 0) throw failures.get(Math.min(...failures.keys()));
  return results;
}
