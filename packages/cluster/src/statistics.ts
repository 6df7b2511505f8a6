/** Totals over the finished tasks of one name. */
export interface TaskStatistics {
  count: number;
  /** Time on the workers' threads, without queueing or the network. */
  seconds: number;
  longestSeconds: number;
  /** From the coordinator to Redis, and on to a worker. */
  inputBytes: number;
  /** Shared values from the coordinator to Redis. */
  sharedBytes: number;
  /** Shared values from Redis to the workers that lacked them. */
  fetchedBytes: number;
  /** From a worker to Redis, and on to the coordinator. */
  outputBytes: number;
}

export function addStatistics(totals: Map<string, TaskStatistics>, name: string, task: TaskStatistics): void {
  const total = totals.get(name);
  const sum = { ...task };
  for (const key of Object.keys(total ?? {}) as (keyof TaskStatistics)[]) sum[key] += total?.[key] ?? 0;
  totals.set(name, { ...sum, longestSeconds: Math.max(task.longestSeconds, total?.longestSeconds ?? 0) });
}
