import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fixedSpread, ricker } from "@ewald/acquisition";
import { encodeModel, encodeRecording, encodeWavelet, readModel } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { createField, createGrid } from "@ewald/grid";
import { simulateSurvey } from "@ewald/inversion";
import { ewald, folderWith } from "./command.ts";

export const grid = createGrid({ nx: 61, nz: 25, dx: 20 });
export const start = createField(grid, (_, z) => 1800 + z);
export const truth = createField(
  grid,
  (x, z) => 1800 + z + 200 * Math.exp(-((x - 600) ** 2 + (z - 200) ** 2) / 100 ** 2),
);
export const wavelet = ricker({ peakFrequency: 6, delay: 0.25, dt: 0.008 });

/** More shots than a cluster's batch holds. */
export const survey = fixedSpread({
  sources: { first: 90, spacing: 60, count: 18, depth: 30 },
  receivers: { first: 40, spacing: 40, count: 29, depth: 30 },
});

export const recording = await simulateSurvey({
  model: { grid, velocity: truth.data },
  survey,
  wavelet,
  time: { samples: 180, dt: 0.008, start: 0 },
}).recording();

export const bytes = (chunks: Iterable<Uint8Array>) => Buffer.concat([...chunks]);

export const files = {
  "shots.sgy": bytes(encodeRecording("shots.sgy", recording)),
  "start.rsf": bytes(encodeModel("start.rsf", start)),
  "true.rsf": bytes(encodeModel("true.rsf", truth)),
  "wavelet.txt": bytes(encodeWavelet("wavelet.txt", wavelet)),
};

export const INPUTS = "data: shots.sgy\nstart: start.rsf\n";
export const SHORT_PLAN = "plan:\n  - frequencies: [5]\n    iterations: 2\n";

/** 42 iterations over stages with each optimiser's state, a filter and smoothing between them. One is fine enough for threads. */
export const LONG_PLAN = `plan:
  - repeat: 2
    stages:
      - { frequencies: [4], iterations: 7, filter: { kind: velocity-extension, scatteringAngle: [0, 90] } }
      - { frequencies: [5, 7], iterations: 7, optimizer: conjugate-gradient, spacing: 9 }
      - { frequencies: [8], iterations: 7, smoothAfter: { x: 150, z: 100 } }
`;

/** A folder with the survey's files, a job.yaml of two iterations, and `more`. */
export function surveyFolder(more: Parameters<typeof folderWith>[0] = {}) {
  return folderWith({ ...files, "job.yaml": INPUTS + SHORT_PLAN, ...more });
}

export const fieldIn = (folder: string, path: string) => readModel(openFile(join(folder, path))).field;
export const textIn = (folder: string, path: string) => readFileSync(join(folder, path), "utf8");

/** Digests of a folder's files, by name. */
export function contents(folder: string, wanted = /./) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(
    (name) => name !== "stages" && wanted.test(name),
  );
  return Object.fromEntries(
    names.sort().map((name) => [
      name,
      createHash("sha256")
        .update(readFileSync(join(folder, name)))
        .digest("hex"),
    ]),
  );
}

/** What must not depend on workers or interruptions: the models, the history and the checkpoint. */
export const results = (folder: string, run: string) =>
  contents(join(folder, run), /\.rsf$|^history\.jsonl$|^checkpoint\.bin$/);

let reference: Promise<ReturnType<typeof results>> | undefined;

/** The `results` of the long plan on two threads. */
export function uninterrupted() {
  const folder = reference ? "" : surveyFolder({ "job.yaml": INPUTS + LONG_PLAN });
  reference ??= ewald(folder, "invert job.yaml --out run --workers 2").then(() => results(folder, "run"));
  return reference;
}
