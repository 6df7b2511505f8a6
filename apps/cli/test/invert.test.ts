import { existsSync, readdirSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toFrequencyData } from "@ewald/acquisition";
import { encodeFrequencyData } from "@ewald/formats";
import { litError } from "@ewald/grid";
import { testSlow } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ewald } from "./command.ts";
import {
  contents,
  fieldIn,
  grid,
  INPUTS,
  recording,
  results,
  SHORT_PLAN,
  start,
  surveyFolder,
  textIn,
  truth,
} from "./survey.ts";

test("with no job file it plans, says its estimate first, improves the model, and ends with a sentence and its report", async () => {
  const folder = surveyFolder();
  const line = "--data shots.sgy --start start.rsf --max-frequency 7";
  const [{ stdout, stderr }] = await Promise.all([
    ewald(folder, `invert ${line} --out run`),
    ewald(folder, `plan ${line} --out jobs/a.yaml`),
  ]);
  assert.match(stderr, /^Estimate: .* take about \d+ s and \d+ MB of memory .*\nStage 1\//m);
  assert.not.match(stderr, /[\r█]/);
  assert.match(stdout, /^[^\n]+\.\nReport: [^\n]+\n$/);
  assert.ok(stdout.endsWith(`${join(realpathSync(folder), "run", "report.html")}\n`));
  assert.equal(readdirSync(join(folder, "run")).sort(), [
    "checkpoint.bin",
    "history.jsonl",
    "job.yaml",
    "report.html",
    "run.json",
    "stages",
    "velocity.rsf",
  ]);
  const result = fieldIn(folder, "run/velocity.rsf");
  assert.equal(result.grid, grid);
  assert.ok(litError(result, truth) < 0.9 * litError(start, truth));

  // Both the fixed plan and the stages that the search kept are whole jobs.
  const keys = (path: string) =>
    textIn(folder, path)
      .replace(/^#.*\n/gm, "")
      .trim();
  assert.fixture(...["jobs/a.yaml", "run/job.yaml"].map((path) => keys(path).split("\nplan:")[0]));
  await ewald(folder, "invert run/job.yaml --out again --workers 1");
  assert.equal(fieldIn(folder, "again/velocity.rsf"), result);
  assert.match(
    textIn(folder, "run/report.html"),
    /Verdict: [\s\S]*Response of velocity[\s\S]*Observed and predicted[\s\S]*What was tried[\s\S]*dropped/,
  );
  assert.match(textIn(folder, "jobs/a.yaml"), /^# Estimate: /m);
  assert.match(
    keys("run/job.yaml"),
    /files: \[\.\.\/shots\.sgy\][\s\S]*freeSurface: false[\s\S]*bounds:[\s\S]*optimizer:/,
  );
});

testSlow(
  "a fitted start survives: the run's job.yaml and the printed plan repeat the run, and the command knows its folder",
  async () => {
    const folder = surveyFolder({ "job.yaml": `data: shots.sgy\n${SHORT_PLAN}` });
    const [, { stdout }] = await Promise.all([
      ewald(folder, "invert job.yaml --out run"),
      ewald(folder, "plan job.yaml"),
    ]);
    assert.match(stdout, /^start:\n {2}grid:[\s\S]*profile:/m);
    writeFileSync(join(folder, "printed.yaml"), stdout);
    const [again] = await Promise.all([
      ewald(folder, "invert job.yaml --out run"),
      ewald(folder, "invert run/job.yaml --out second --workers 1"),
      ewald(folder, "invert printed.yaml --out third --workers 1"),
    ]);
    assert.match(again.stderr, /^The run in run has already finished\.$/m);
    for (const run of ["second", "third"]) assert.equal(results(folder, run), results(folder, "run"));
  },
);

testSlow(
  "--json gives the estimate, the history and the end as events; a finished run only says so, also once its inputs have moved",
  async () => {
    const folder = surveyFolder();
    const events = (await ewald(folder, "invert job.yaml --json")).events().filter(({ type }) => type !== "warning");
    assert.equal(
      events.map(({ type }) => type),
      ["estimate", "iteration", "iteration", "iteration", "stage", "done"],
    );
    const history = textIn(folder, "ewald-job/history.jsonl")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    assert.equal(
      events.slice(1, -1).map(({ stages, progress, ...line }) => line),
      history,
    );
    assert.ok(["good", "doubtful", "failed"].includes(events.at(-1).verdict));
    assert.type(events.at(-1).cycleSkipped, "boolean");
    assert.ok(history[2].misfit < history[0].misfit / 2);
    assert.equal(fieldIn(folder, "ewald-job/stages/001-velocity.rsf"), fieldIn(folder, "ewald-job/velocity.rsf"));

    const before = contents(join(folder, "ewald-job"));
    renameSync(join(folder, "shots.sgy"), join(folder, "moved.sgy"));
    const { stdout, stderr } = await ewald(folder, "invert ewald-job/job.yaml --data moved.sgy --out ewald-job");
    assert.match(stderr, "has already finished");
    assert.not.match(stderr, /Stage|Estimate/);
    assert.ok(stdout.startsWith(events.at(-1).summary));
    assert.equal(contents(join(folder, "ewald-job")), before);

    rmSync(join(folder, "ewald-job/velocity.rsf"));
    assert.not.match((await ewald(folder, "invert job.yaml --data moved.sgy --quiet")).stderr, /Stage|Estimate/);
    assert.is(contents(join(folder, "ewald-job"))["velocity.rsf"], before["velocity.rsf"]);
  },
);

test("frequency data give the model that their traces give, and a density comes out beside the velocity", async () => {
  const plan = "density: 2000\nplan: [{ frequencies: [5], iterations: 2, parameters: [velocity, density] }]";
  const table = encodeFrequencyData(toFrequencyData(recording, [{ frequency: 5, damping: 0 }]));
  const folder = surveyFolder({ "job.yaml": `${INPUTS}wavelet: wavelet.txt\n${plan}`, "five.csv": table });
  await Promise.all([
    ewald(folder, "invert job.yaml --out a --workers 1"),
    ewald(folder, "invert job.yaml --data five.csv --out b --workers 1"),
  ]);
  assert.equal(results(folder, "b"), results(folder, "a"));
  assert.ok(fieldIn(folder, "a/velocity.rsf").data.some((value, i) => value !== start.data[i]));
  for (const name of ["density.rsf", "stages/001-density.rsf"]) assert.ok(existsSync(join(folder, "a", name)));
  assert.match(textIn(folder, "a/report.html"), "Density change (kg/m³)");
});

test.run();
