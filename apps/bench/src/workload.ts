import type { BackendChoice } from "@ewald/kernel";

export interface Settings {
  readonly backend: BackendChoice;
  /** The size against the standard one: 1, or 0.1 and 10 for the growth table. */
  readonly scale: number;
}

/** The default export of each file in `workloads`: seconds by name, each the best of several runs. */
export type Workload = (settings: Settings) => Promise<Record<string, number>>;

/** What one process reports. */
export interface Measurement extends Settings {
  readonly workload: string;
  readonly seconds: Record<string, number>;
  readonly peakBytes: number;
}

/** The least time of `runs` calls, after one that compiles the kernels and touches the memory. */
export async function bestOf(runs: number, run: () => unknown): Promise<number> {
  await run();
  let best = Infinity;
  for (let count = 0; count < runs; count++) {
    const start = performance.now();
    await run();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}
