// Measures tasks and messages on a Redis server on loopback, and estimates an iteration on more workers:
// `npm run cluster-scaling -- [SHOTS]`.
import type { TaskStatistics } from "@ewald/cluster";
import { startRedis } from "@ewald/testing";
import { counted, rounded } from "../../../packages/job/src/units.ts";
import { folderWith, start } from "../test/command.ts";
import { stages, writeLine } from "./line.ts";
import { type Measured, measure, printHeading, printRow } from "./measure.ts";

const THREADS = [1, 10, 30, 100];
const BYTES_PER_SECOND = 10e9 / 8;
/** The difference of two runs leaves out what is done once. The longer has enough tasks to outweigh the noise in that. */
const ITERATIONS = { few: 2, timeDomain: 6, overFrequencies: 80 };

/** The eight frequencies are close together, so that their tasks are alike. */
const measured = {
  ...stages,
  "frequency domain, eight frequencies to 8 Hz": { frequencies: [7.3, 7.4, 7.5, 7.6, 7.7, 7.8, 7.9, 8] },
};

const shots = Number(process.argv[2] ?? 480);
const redis = await startRedis();
const worker = start(folderWith(), `worker --workers 1 --redis ${redis.url}`, { timeout: 0 });

/** What one more iteration adds to a run. */
async function perIteration(shots: number, stage: { frequencies?: number[]; objective?: string }) {
  const job = await writeLine(folderWith(), shots);
  const runs: Measured[] = [];
  const most = stage.frequencies ? ITERATIONS.overFrequencies / stage.frequencies.length : ITERATIONS.timeDomain;
  for (const iterations of [ITERATIONS.few, most])
    runs.push(await measure({ ...job, plan: [{ ...stage, iterations }] }, `--redis ${redis.url}`));
  const [first, last] = runs.map(({ cpuByIteration }) => cpuByIteration.length - 1);
  const each = (of: (run: Measured) => number): number => (of(runs[1]) - of(runs[0])) / (last - first);
  const tasksOf = ({ events }: Measured): Record<string, TaskStatistics> =>
    events.find(({ type }) => type === "cluster").tasks;
  const total = (key: keyof TaskStatistics): number =>
    each((run) => Object.values(tasksOf(run)).reduce((sum, task) => sum + task[key], 0));
  const { cpuByIteration: cpu } = runs[1];
  const [before, after] = runs.map(tasksOf);
  const [, repeated] = Object.entries(after).find(([name, { count }]) => count > before[name].count);
  return {
    /** Over the whole second run, by which the kernels have been compiled. */
    meanSeconds: repeated.seconds / repeated.count,
    tasks: total("count"),
    seconds: total("seconds"),
    bytes: total("inputBytes") + total("outputBytes"),
    sharedBytes: Math.max(0, Math.round(total("sharedBytes") / 100) * 100),
    evaluations: each(({ events }) => events.reduce((sum, { evaluations = 0 }) => sum + evaluations, 0)),
    // Whole runs differ by more than this from one time to the next, so it is taken within one.
    coordinator: (cpu[last] - cpu[first]) / (last - first),
  };
}

const estimates: string[][] = [];
printHeading(
  "Measured iteration",
  "Rounds",
  "Tasks",
  "A task",
  "A cold task",
  "Its messages",
  "Models sent",
  "Coordinator",
);
for (const [name, stage] of Object.entries(measured)) {
  // With one shot each round is one task, and an evaluation is all that a worker does for a model that is new to it.
  const single = await perIteration(1, stage);
  const { tasks, seconds, bytes, sharedBytes, evaluations, coordinator } = await perIteration(shots, stage);
  const inTurn = single.tasks / single.evaluations / ("frequencies" in stage ? stage.frequencies.length : 1);
  const rounds = evaluations * inTurn;
  const [warm, cold] = [seconds / tasks, single.meanSeconds * inTurn];
  const milliseconds = (time: number): string => `${rounded(1000 * time, 2)} ms`;
  const kilobytes = (size: number): string => `${rounded(size / 1000, 2)} kB`;
  printRow(
    name,
    rounded(rounds),
    rounded(tasks),
    milliseconds(warm),
    milliseconds(cold),
    kilobytes(bytes / tasks),
    kilobytes(sharedBytes),
    milliseconds(coordinator),
  );

  const iteration = (threads: number): number => {
    const busy = Math.min(threads, tasks / rounds);
    const compute = rounds * (Math.max(cold, warm) + (Math.ceil(tasks / rounds / threads) - 1) * warm);
    // Each message crosses the server's link twice, and a model once more for each worker.
    return coordinator + compute + (2 * bytes + (1 + busy) * sharedBytes) / BYTES_PER_SECOND;
  };
  estimates.push([
    name,
    ...THREADS.map((n) => `${rounded(iteration(n), 2)} s (× ${rounded(iteration(1) / iteration(n), 2)})`),
  ]);
}
worker.child.kill();
await redis.stop();

console.log();
printHeading("Estimated iteration", ...THREADS.map((n) => counted(n, "worker")));
for (const row of estimates) printRow(...row);
