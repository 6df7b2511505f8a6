import { join } from "node:path";
import { preprocess, waveletSpectrum } from "@ewald/acquisition";
import { readRecording, readWavelet } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ewald, refused } from "./command.ts";
import { recording, surveyFolder, wavelet } from "./survey.ts";

const folder = surveyFolder();
const ESTIMATE = "wavelet job.yaml --band 3,10 --workers 1";

test("wavelet recovers the source's amplitude and phase in its band, from a start that is not the truth", async () => {
  await ewald(folder, `${ESTIMATE} --duration 0.8 --out estimate.txt`);
  const estimate = readWavelet(openFile(join(folder, "estimate.txt"))).wavelet;
  const { start, samples, dt } = estimate.time;
  assert.ok(Math.abs(start + (samples - 1) * dt - 0.8) < dt);
  for (const frequency of [4, 6, 9]) {
    const [[a, b], [c, d]] = [estimate, wavelet].map((one) => waveletSpectrum(one, { frequency, damping: 0 }));
    const error = Math.hypot(a - c, b - d) / Math.hypot(c, d);
    assert.ok(error < 0.05, `${frequency} Hz: ${error}`);
  }
});

test("preprocess writes the gathers that an inversion would see", async () => {
  await ewald(
    folder,
    "preprocess --data shots.sgy --kill-shots 0 --source-depth 25 --band-pass 2,4,8,12 --out clean.sgy",
  );
  const written = readRecording(openFile(join(folder, "clean.sgy"))).recording;
  const expected = preprocess(recording, { killShots: [0], sourceDepth: 25, bandPass: [2, 4, 8, 12] }).recording;
  assert.equal(written.survey, expected.survey);
  assert.equal(written.gather(3).data, expected.gather(3).data);
});

test("neither overwrites an input, and a wavelet cannot be shorter than its period", async () => {
  await Promise.all([
    refused(folder, "preprocess --data shots.sgy --out shots.sgy", "the input itself"),
    refused(folder, `${ESTIMATE} --out start.rsf`, "the input itself"),
    refused(folder, `${ESTIMATE} --duration 0.01 --out short.txt`, "0.01 s", "longer"),
  ]);
});

test.run();
