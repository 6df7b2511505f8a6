// Times whole runs on the Marmousi survey with one worker and with two: `npm run worker-scaling -- [RUNS]`.
import { existsSync } from "node:fs";
import { sharedData } from "@ewald/testing";
import { type Measured, measure, printHeading, printRow } from "./measure.ts";

const runs = Number(process.argv[2] ?? 3);
const [data, linear, smooth, wavelet] = ["survey.sgy", "start_linear.rsf", "start_smooth.rsf", "wavelet.txt"].map(
  (name) => sharedData(`surveys/marmousi_${name}`),
);
if (!existsSync(data) || !(Number.isInteger(runs) && runs > 0)) {
  console.error("Give a number of runs, and set EWALD_DATA to the folder of the reference data.");
  process.exit(2);
}

const jobs = {
  "the default one, from the linear start": { data, start: linear },
  "60 iterations at 14 Hz": { data, start: smooth, plan: [{ frequencies: [14], iterations: 60 }] },
  "6 time-domain iterations at 5 to 8 Hz": {
    data,
    start: smooth,
    wavelet,
    plan: [{ objective: "time-domain", band: [5, 8], iterations: 6 }],
  },
};

printHeading("Plan", "One worker", "Two workers", "Gain", "Gain in each turn");
for (const [name, job] of Object.entries(jobs)) {
  // The two take turns, since the machine's speed drifts.
  const turns: Measured[][] = [];
  while (turns.length < runs) turns.push([await measure(job, "--workers 1"), await measure(job, "--workers 2")]);
  const best = [0, 1].map((i) => turns.map((turn) => turn[i]).reduce((a, b) => (b.seconds < a.seconds ? b : a)));
  const gain = ([one, two]: Measured[]): string => (one.seconds / two.seconds).toFixed(2);
  const cells = best.map(({ seconds, bytes }) => `${seconds.toFixed(1)} s, ${(bytes / 1e6).toFixed(0)} MB`);
  printRow(name, ...cells, `× ${gain(best)}`, turns.map(gain).join(", "));
}
