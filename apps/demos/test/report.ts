import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { fixedSpread, ricker } from "@ewald/acquisition";
import { encodeRecording } from "@ewald/formats";
import { simulateSurvey } from "@ewald/inversion";
import * as assert from "uvu/assert";
import { lookBothWays, scratch, testInBrowser } from "./browser.ts";
import { bytesOf, grid, start, truth } from "./small-survey.ts";

const command = process.env.EWALD_COMMAND ?? fileURLToPath(new URL("../../cli/dist/ewald.js", import.meta.url));

testInBrowser("the command's report opens from disk with all its figures", {}, async (page) => {
  const recording = await simulateSurvey({
    model: { grid, velocity: truth.data },
    survey: fixedSpread({
      sources: { first: 100, spacing: 210, count: 6, depth: 25 },
      receivers: { first: 25, spacing: 50, count: 25, depth: 25 },
    }),
    wavelet: ricker({ peakFrequency: 7, dt: 0.008 }),
    time: { samples: 150, dt: 0.008, start: 0 },
  }).recording();
  const files = {
    "shots.sgy": Buffer.concat([...encodeRecording("shots.sgy", recording)]),
    "start.rsf": bytesOf("start.rsf", start),
    "job.yaml": "data: shots.sgy\nstart: start.rsf\nplan:\n  - { frequencies: [5], iterations: 5 }\n",
  };
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(scratch, name), contents);
  await promisify(execFile)(process.execPath, [command, ..."invert job.yaml --out run --workers 1".split(" ")], {
    cwd: scratch,
  });

  await page.goto(pathToFileURL(join(scratch, "run/report.html")).href);
  for (const label of ["Distance (m)", "Depth (m)", "Velocity (m/s)", "Velocity change (m/s)", "Iteration"])
    assert.ok(await page.getByText(label, { exact: true }).first().isVisible(), label);
  const widths = await page.locator("image").evaluateAll((images) =>
    Promise.all(
      images.map(async (image) => {
        const picture = Object.assign(new Image(), { src: image.getAttribute("href") });
        await picture.decode();
        return picture.naturalWidth;
      }),
    ),
  );
  assert.ok(widths.length >= 6 && widths.includes(grid.nx), `${widths}`);
  await lookBothWays(page, "report");
});
