import { execFileSync, spawn } from "node:child_process";
import { type BenchSurvey, smallSurvey } from "./surveys.ts";
import { type Run, timeRun } from "./time-run.ts";

export interface Bench {
  /** Built checkouts: this one, and an earlier release if one was given. */
  readonly own: string;
  readonly earlier?: string;
  readonly survey: BenchSurvey;
  readonly scratch: string;
  readonly turns: number;
}

/** What is measured, what was found, the ratio, and its target. */
export type Line = readonly [what: string, found: string, ratio: string, target: string];

type Case = readonly [checkout: string, job: object, workers: number];

/** Each case's best run. The cases take turns, since a machine's speed drifts. */
async function inTurns({ turns, scratch }: Bench, cases: readonly Case[]): Promise<Run[]> {
  const best: Run[] = [];
  for (let turn = 0; turn < turns; turn++)
    for (const [i, one] of cases.entries()) {
      const run = await timeRun(...one, scratch);
      const iteration = Math.min(run.iteration, best[i]?.iteration ?? Number.POSITIVE_INFINITY);
      best[i] = { ...(best[i]?.seconds < run.seconds ? best[i] : run), iteration };
    }
  return best;
}

/** A figure against its baseline, if that was measured. */
function against(what: string, value: number, baseline: number | undefined, target = "", unit = "s"): Line {
  const found = [value, baseline].flatMap((one) => (one === undefined ? [] : `${Number(one.toPrecision(3))} ${unit}`));
  return [what, found.join(" against "), baseline === undefined ? "" : (value / baseline).toFixed(2), target];
}

const agreement = (what: string, runs: readonly Run[]): Line => [
  what,
  runs.every(({ digest }) => digest === runs[0].digest) ? "the same" : "DIFFERENT",
  "",
  "the same",
];

/** Amdahl's law: one worker takes s + p and two take s + p/2. All that two workers lose to each other counts as serial. */
export const serialSeconds = (one: number, two: number): number => 2 * two - one;

const defaultJob = ({ survey }: Bench): object => ({ data: survey.data, start: survey.rough });

const stageJob = ({ data, smooth, wavelet }: BenchSurvey, stage: object): object => ({
  data,
  start: smooth,
  wavelet,
  plan: [stage],
});

async function iteration(bench: Bench): Promise<Line[]> {
  const job = stageJob(bench.survey, { objective: "time-domain", band: [5, 8], iterations: 5 });
  const earlier: Case[] = bench.earlier ? [[bench.earlier, job, 1]] : [];
  const [one, two, old] = await inTurns(bench, [[bench.own, job, 1], [bench.own, job, 2], ...earlier]);
  return [
    against(
      "a time-domain iteration at 5 to 8 Hz, to the earlier release",
      one.iteration,
      old?.iteration,
      "0.33 or less",
    ),
    against("the whole command for five of them, to the earlier release", one.seconds, old?.seconds),
    agreement("its bytes on one worker and two", [one, two]),
  ];
}

const onOneAndTwo = (bench: Bench): Promise<Run[]> =>
  inTurns(
    bench,
    [1, 2].map((count) => [bench.own, defaultJob(bench), count]),
  );

async function workers(bench: Bench): Promise<Line[]> {
  const [one, two] = await onOneAndTwo(bench);
  // Runs that share nothing but the machine show what its second core is worth.
  const apart = await Promise.all([1, 2].map(() => timeRun(bench.own, defaultJob(bench), 1, bench.scratch)));
  const each = (apart[0].seconds + apart[1].seconds) / 4;
  return [
    against("a default run on one worker, to two", one.seconds, two.seconds, "1.75 or more"),
    against("the same, to half of two separate runs at once: the most that this machine gives", one.seconds, each),
    against(
      "its serial part, 2 × two − one, to one",
      serialSeconds(one.seconds, two.seconds),
      one.seconds,
      "0.10 or less",
    ),
    against("the same, less what separate runs lose to each other", serialSeconds(2 * each, two.seconds), 2 * each),
    against("the time for which two workers leave a core idle, to one", 2 * two.seconds - two.cpuSeconds, one.seconds),
    against("CPU time on two workers, to one", two.cpuSeconds, one.cpuSeconds),
    agreement("its bytes on one worker and two", [one, two, ...apart]),
  ];
}

async function busy(bench: Bench): Promise<Line[]> {
  // It ends with this process, however that ends.
  const neighbour = spawn(
    process.execPath,
    ["-e", `while (process.kill(${process.pid}, 0)) for (let i = 0; i < 1e8; i++);`],
    { stdio: "ignore" },
  );
  try {
    const [one, two] = await onOneAndTwo(bench);
    return [
      against("a default run beside a busy process on two workers, to one", two.seconds, one.seconds, "1 or less"),
      agreement("its bytes on one worker and two", [one, two]),
    ];
  } finally {
    neighbour.kill();
  }
}

const SHOTS = 16;
const SPACING = 50;
const STAGES = {
  "frequency domain": { frequencies: [6], iterations: 15 },
  "time domain": { objective: "time-domain", band: [3, 6], iterations: 5 },
};

/** A finer grid in the time domain also has shorter steps, so ten times its nodes are 32 times the work. */
async function growth(bench: Bench, what: "shots" | "nodes"): Promise<Line[]> {
  const survey = await smallSurvey(bench.scratch, SHOTS);
  const larger = what === "shots" ? await smallSurvey(bench.scratch, 10 * SHOTS) : survey;
  const spacing = what === "nodes" ? SPACING / Math.sqrt(10) : SPACING;
  const lines: Line[] = [];
  for (const [domain, stage] of Object.entries(STAGES)) {
    const jobs = [stageJob(survey, { ...stage, spacing: SPACING }), stageJob(larger, { ...stage, spacing })];
    const [usual, large] = await inTurns(
      bench,
      jobs.map((job) => [bench.own, job, 1]),
    );
    const title = `ten times the ${what}, ${domain}`;
    lines.push(
      against(`${title}: an iteration`, large.iteration, usual.iteration),
      against(`${title}: the whole command`, large.seconds, usual.seconds),
      against(`${title}: peak memory`, large.peakBytes / 1e6, usual.peakBytes / 1e6, "", "MB"),
    );
  }
  return lines;
}

/** Workloads of each checkout's own `npm run bench`. */
async function kernels({ own, earlier, turns }: Bench, backend: string, workloads: string[]): Promise<Line[]> {
  const words = [
    "--import",
    "tsx",
    "apps/bench/src/bench.ts",
    ...workloads,
    "--json",
    "--no-baselines",
    "--backend",
    backend,
  ];
  const [now, before] = [own, earlier].map(() => new Map<string, number>());
  for (let turn = 0; turn < turns; turn++)
    for (const [cwd, best] of [
      [own, now],
      [earlier, before],
    ] as const) {
      const seconds = cwd ? JSON.parse(execFileSync(process.execPath, words, { cwd, encoding: "utf8" })) : {};
      for (const name of Object.keys(seconds).filter((key) => /^[HT]\d$/.test(key)))
        best.set(name, Math.min(seconds[name], best.get(name) ?? Number.POSITIVE_INFINITY));
    }
  return [...now].map(([name, time]) =>
    against(`${name}, ${backend}, to the earlier release`, time, before.get(name), "1 or less"),
  );
}

export const rows: Record<string, (bench: Bench) => Promise<Line[]>> = {
  iteration,
  workers,
  busy,
  shots: (bench) => growth(bench, "shots"),
  nodes: (bench) => growth(bench, "nodes"),
  native: (bench) => kernels(bench, "native", ["t1", "t2", "t3"]),
  wasm: (bench) => kernels(bench, "wasm", ["t1", "t2"]),
};
