import { existsSync, readdirSync, readFileSync } from "node:fs";
import { toFrequencyData } from "@ewald/acquisition";
import { readRecording } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { createField } from "@ewald/grid";
import { assessFit, invert, planInversion } from "@ewald/inversion";
import { run, simulate, writeModel } from "@ewald/job";
import { run as runInPage } from "@ewald/job/browser";
import { relativeError } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readProgress } from "../src/run/keep-progress.ts";
import { copyOfFixtures, errorRatio, failureOf, grid, inline, modelIn, refused, shortJob, start } from "./case.ts";

const at = copyOfFixtures();
const job = shortJob(at);
const { recording } = readRecording(openFile(job.data));
const reference = await run(job);

test("with no folder a run returns a better model, its history and its verdict, and writes nothing", async () => {
  const before = readdirSync(at());
  const shares = [];
  const { model, history, verdict } = await run({ ...job, onProgress: (share) => shares.push(share) });
  assert.ok(errorRatio(model) < 0.8, `${errorRatio(model)}`);
  assert.equal([history.length, shares.length, shares.at(-1)], [9, 9, 1]);
  assert.equal([verdict.skipped, verdict.cycleSkipped], [0, false]);
  assert.equal(readdirSync(at()), before);
});

test("a recording, a model, a field and what readModel returns give the model of their files, also in a page", async () => {
  const read = modelIn(job.start);
  for (const given of [{ grid, velocity: start.data }, start, read, read.field])
    assert.equal((await run({ ...job, data: recording, start: given })).model, reference.model);
  assert.equal((await runInPage({ data: recording, start: read, plan: job.plan })).model, reference.model);
  await refused(runInPage(job), "shots.sgy", "@ewald/formats");
});

test("frequency data in memory give the model of their traces", async () => {
  const data = toFrequencyData(
    recording,
    [3, 5].map((frequency) => ({ frequency, damping: 0 })),
  );
  assert.ok(relativeError((await run({ ...job, data })).model.velocity, reference.model.velocity) < 1e-6);
});

test("what readModel returns, or its field, is a start for planInversion, invert and assessFit", async () => {
  const read = modelIn(job.start);
  for (const given of [read, read.field]) {
    const setting = { data: recording, start: given };
    assert.equal((await planInversion({ ...setting, strategy: "direct" })).start.velocity, start.data);
    let model = given;
    for await (const step of invert({ ...setting, plan: job.plan })) model = step.model();
    assert.equal(model.velocity, reference.model.velocity);
    assert.is((await assessFit({ ...setting, model: given })).skipped, 0);
  }
  assert.not.ok("velocity" in { ...read.field });
});

test("a model brings its density, which the job's own replaces", async () => {
  const dense = { grid, velocity: start.data, density: createField(grid, 2000).data };
  const densityOf = async (keys) => (await run({ ...job, start: dense, ...keys })).model.density[0];
  assert.equal([await densityOf({}), await densityOf({ density: createField(grid, 2200) })], [2000, 2200]);
});

test("an unknown key, a bare array, arrays of the wrong kind or size and a bad option are refused by name", async () => {
  await refused(run({ ...job, strat: job.start }), "strat", "nearest known key");
  await refused(run({ ...job, start: start.data }), "start", "grid");
  await refused(run({ ...job, start: { velocity: start.data } }), "start", "grid");
  await refused(run({ ...job, start: recording.gather(0) }), "start", "grid");
  await refused(run({ ...job, data: start }), "data", "recording");
  await refused(run({ ...job, data: { recording, notes: [] } }), "data", "recording");
  await refused(run({ ...job, start: { grid, velocity: start.data.subarray(1) } }), "274", "275");
  await refused(run({ ...job, plan: [{ frequencies: [3], misfit() {} }] }), "misfit", "a function");
  await refused(run({ ...job, maxMemory: "8GB" }), "maxMemory", "8GB");
  await refused(run({ ...job, executor: undefined, workers: 0 }), "workers", "0");
});

test("what was assumed about a file is returned as a warning", async () => {
  writeModel(at("km.rsf"), { grid, data: start.data.map((value) => value / 1000) });
  assert.match((await run({ ...job, start: at("km.rsf") })).warnings.join(), "km/s to m/s");
});

test("an aborted run rejects with the reason, keeps its last iteration, and resumes to the same model", async () => {
  const stopper = new AbortController();
  const arrays = { ...job, data: recording, start, out: at("aborted") };
  const onStep = ({ stage, iteration }) => stage === 1 && iteration === 1 && stopper.abort("enough");
  assert.is(await failureOf(run({ ...arrays, signal: stopper.signal, onStep })), "enough");
  assert.equal(readProgress(arrays.out).history.at(-1).misfit, reference.history[5].misfit);
  assert.match(readFileSync(at("aborted/job.yaml"), "utf8"), "A program gave start as arrays");
  await refused(run({ ...arrays, start: createField(grid, 2000) }), "its start had other values");
  await refused(run({ ...arrays, start: undefined }), "start differs");
  assert.equal((await run(arrays)).model, reference.model);

  const again = await run({ ...job, out: arrays.out });
  assert.equal([again.model, again.verdict], [reference.model, reference.verdict]);
  assert.match(again.warnings.join(), "already finished");
});

test("a signal that is aborted beforehand leaves no folder", async () => {
  assert.is(await failureOf(run({ ...job, out: at("never"), signal: AbortSignal.abort("no") })), "no");
  assert.not.ok(existsSync(at("never")));
});

test("threads give the same model, hear no signals, and are gone after a run and after an abort", async () => {
  const threads = () => process.report.getReport().workers.length;
  const listeners = () => ["SIGINT", "SIGTERM"].map((name) => process.listenerCount(name));
  const before = { threads: threads(), listeners: listeners() };
  // A coarser stage would stay on the calling thread.
  const fine = { ...job, plan: [{ frequencies: [5, 5.5, 6], iterations: 2, spacing: 7 }] };
  const threaded = { ...fine, executor: undefined, workers: 2 };
  let during: typeof before;
  const onStep = () => {
    during ??= { threads: threads(), listeners: listeners() };
  };
  assert.equal((await run({ ...threaded, out: at("threads"), onStep })).model, (await run(fine)).model);
  assert.ok(during.threads >= before.threads + 2);
  assert.equal(during.listeners, before.listeners);
  assert.is((await failureOf(run({ ...threaded, signal: AbortSignal.timeout(150) }))).name, "TimeoutError");
  assert.is(threads(), before.threads);
});

test("a simulation holds the shots that it would write, with the same noise", async () => {
  const keys = { like: job.data, noise: { signalToNoise: 10 } };
  const survey = { ...inline, start, wavelet: { ricker: 4 } };
  const held = (await simulate({ ...survey, simulate: keys })).recording;
  await simulate({ ...survey, simulate: { ...keys, out: at("noisy.sgy") } });
  assert.equal(held.gather(3), readRecording(openFile(at("noisy.sgy"))).recording.gather(3));
});

test.run();
