import { join } from "node:path";
import { readPanel } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { startRedis, testIf, testSlow, testWithRedis } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ewald, folderWith, refused, start } from "./command.ts";
import { contents, grid, INPUTS, surveyFolder, textIn } from "./survey.ts";

const folder = surveyFolder({
  "stage.yaml": `${INPUTS}plan: [{ objective: image-domain, band: [4, 7], frequencyStep: 1, iterations: 1 }]`,
});
const FLAGS =
  "migrate --data shots.sgy --velocity start.rsf --band 4,10 --frequency-step 1 --gathers-at 600 --workers 1";
const local = ewald(folder, `${FLAGS} --out local --json`);

test("migrate writes an image on the model's grid, gathers, and a report that shows them", async () => {
  const { focus, flatness, delay, frequencies } = (await local).events().at(-1);
  assert.ok(focus > 0 && focus < 1 && flatness > 0 && flatness < 1);
  assert.ok(Math.abs(delay - 0.25) < 0.03, `${delay}`);
  assert.is(frequencies, 6);
  const gridOf = (name) => readPanel(openFile(join(folder, "local", name))).panel.grid;
  assert.equal(gridOf("image.rsf"), grid);
  assert.equal([gridOf("angle-gather-600.rsf").x0, gridOf("angle-gather-600.rsf").nx], [-40, 41]);
  assert.is(gridOf("offset-gather-600.rsf").nx % 2, 1);
  assert.match(textIn(folder, "local/report.html"), /Subsurface half-offset.*Reflection angle/s);
});

test("--iterations fits the reflections, and keeps the plain image beside the result", async () => {
  const { misfits } = (await ewald(folder, `${FLAGS} --iterations 2 --out fitted --json`)).events().at(-1);
  assert.ok(misfits.length === 2 && misfits[1] < misfits[0] && misfits[0] < 1, `${misfits}`);
  const valuesOf = (name) => readPanel(openFile(join(folder, name))).panel.read(20, 5);
  await local;
  assert.equal(valuesOf("fitted/migrated-image.rsf"), valuesOf("local/image.rsf"));
  assert.ok(valuesOf("fitted/velocity-change.rsf").some((value) => Math.abs(value) > 1));
});

test("a missing velocity, a gather outside the model and another migration's folder are refused", async () => {
  await local;
  await Promise.all([
    refused(folder, "migrate --data shots.sgy", "--velocity"),
    refused(folder, `${FLAGS} --gathers-at 5000`, "5000 m", "0 to 1200 m"),
    refused(folder, `${FLAGS} --high-pass 30 --out local`, "another migration"),
  ]);
});

testSlow(
  "a migration resumes after SIGHUP, SIGTERM and kill -9, to the same bytes",
  async () => {
    const flags = `${FLAGS.replace("step 1", "step 0.05")} --json`;
    await ewald(folder, `${flags} --out whole`);
    for (const signal of ["SIGHUP", "SIGTERM", "SIGKILL"] as const) {
      const run = start(folder, `${flags} --out cut --checkpoint-every ${signal === "SIGKILL" ? 0 : 1000}`);
      await run.prints(/("type":"progress"[\s\S]*){3}/);
      run.child.kill(signal);
      assert.is((await run.ended).signal, signal);
    }
    const { piece } = (await ewald(folder, `${flags} --out cut`)).events().find(({ type }) => type === "resume");
    assert.ok(piece >= 6, `${piece}`);
    assert.equal(contents(join(folder, "cut")), contents(join(folder, "whole")));
  },
  (title, body) => testIf(process.platform !== "win32", "signals", title, body),
);

test("a job's stage in the image domain lowers its misfit", async () => {
  const events = (await ewald(folder, "invert stage.yaml --out run --workers 1 --json")).events();
  const [before, after] = events.filter(({ type }) => type === "iteration");
  assert.match(before.label, "image domain");
  assert.ok(after.misfit < before.misfit);
});

testWithRedis("the migration's job, run on a cluster, gives the same bytes", async () => {
  const redis = await startRedis();
  const worker = start(folderWith(), `worker --workers 1 --redis ${redis.url}`);
  try {
    await local;
    await ewald(folder, `migrate local/migration.yaml --out cluster --redis ${redis.url}`);
    assert.equal(contents(join(folder, "cluster")), contents(join(folder, "local")));
  } finally {
    worker.child.kill("SIGKILL");
    await redis.stop();
  }
});

test.run();
