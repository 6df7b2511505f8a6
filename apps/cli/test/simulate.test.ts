import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { addNoise, type Recording } from "@ewald/acquisition";
import { encodeGeometry, readRecording } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { relativeError, sharedData, testSlow, testWithData } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ewald, folderWith, refused } from "./command.ts";
import { recording, survey, surveyFolder } from "./survey.ts";

const read = (path: string, options = {}) => readRecording(openFile(path), options).recording;
const samplesOf = (of: Recording) => of.survey.flatMap((_, shot) => [...of.gather(shot).data]);
const MODEL = "simulate --velocity true.rsf --wavelet wavelet.txt";

test("a spread, a geometry table and --like give the library's gathers, on any number of workers", async () => {
  const folder = surveyFolder({ "survey.csv": encodeGeometry(survey) });
  const ways = {
    like: "--like shots.sgy --workers 2",
    table: "--survey survey.csv --duration 1.432 --interval 0.008 --workers 1",
    spread: "--sources 90,60,18,30 --receivers 40,40,29,30 --duration 1.432 --workers 1",
  };
  for (const [name, flags] of Object.entries(ways)) {
    await ewald(folder, `${MODEL} ${flags} --out ${name}.sgy`);
    assert.ok(readFileSync(join(folder, `${name}.sgy`)).equals(readFileSync(join(folder, "like.sgy"))), name);
  }
  const made = read(join(folder, "like.sgy"));
  assert.equal([made.survey, made.time], [recording.survey, recording.time]);
  assert.ok(relativeError(samplesOf(made), samplesOf(recording)) < 1e-4);
});

test("--shear makes the waves elastic, --epsilon hastens them sideways, and --components lists the receivers for each", async () => {
  const folder = folderWith({ "job.yaml": "start: { grid: { nx: 60, nz: 20, dx: 10, dz: 10 }, profile: [2000] }" });
  const shot = "--ricker 8 --sources 40,0,1,100 --receivers 540,0,1,100 --duration 0.9 --interval 0.002 --workers 1";
  const peaks = async (flags: string) => {
    const components = "--components pressure,vertical-velocity --backend wasm";
    await ewald(folder, `simulate job.yaml ${shot} ${components} ${flags} --out made.sgy`);
    const sizes = samplesOf(read(join(folder, "made.sgy"))).map(Math.abs);
    return [sizes.slice(0, 451), sizes.slice(451)].map((trace) => 0.002 * trace.indexOf(Math.max(...trace)) - 1.5 / 8);
  };
  const [, shear] = await peaks("--shear 1000 --source-kind vertical-force");
  assert.ok(Math.abs(shear - 500 / 1000) < 0.025, `${shear}`);
  const [pressure] = await peaks("--shear 1000 --epsilon 0.3 --delta -0.01");
  assert.ok(Math.abs(pressure - 500 / 2530) < 0.025, `${pressure}`);
  await refused(folder, `simulate job.yaml ${shot} --shear 2500 --out made.sgy`, /shear 2500.*swapped/);
});

testSlow(
  "a job file gives a moving spread, a coarse grid is noted, and under a free surface the two schemes agree to 5%",
  async () => {
    const folder = surveyFolder({
      "job.yaml": `density: 2000
freeSurface: true
wavelet: { ricker: 15 }
simulate:
  velocity: true.rsf
  sources: { first: 300, spacing: 600, count: 2, depth: 30 }
  receivers: { first: 100, spacing: 100, count: 5, depth: 30 }
  moving: true
  duration: 0.6
  out: made/moving.su
`,
    });
    const { stderr } = await ewald(folder, "simulate job.yaml --workers 1");
    assert.match(stderr, /so the model is resampled/);
    const made = read(join(folder, "made/moving.su"));
    assert.equal(
      made.survey.map(({ receivers }) => receivers.map(({ x }) => x)),
      [
        [400, 500, 600, 700, 800],
        [1000, 1100, 1200],
      ],
    );
    await ewald(folder, "simulate job.yaml --scheme pseudo-spectral --solver-spacing 10 --out other.su --workers 1");
    const difference = relativeError(samplesOf(read(join(folder, "other.su"))), samplesOf(made));
    assert.ok(difference > 0 && difference < 0.05, `${difference}`);
  },
);

test("noise has its level and its seed, and leaves no file behind", async () => {
  const folder = surveyFolder();
  await ewald(folder, `${MODEL} --like shots.sgy --noise 10 --seed 3 --out new/noisy.sgy --workers 1`);
  const expected = addNoise(recording, { signalToNoise: 10, seed: 3 });
  assert.ok(relativeError(samplesOf(read(join(folder, "new/noisy.sgy"))), samplesOf(expected)) < 1e-4);
  assert.equal(readdirSync(join(folder, "new")), ["noisy.sgy"]);
});

test("a simulation that lacks something, or would write over an input, is refused and writes nothing", async () => {
  const folder = surveyFolder();
  const before = readdirSync(folder);
  for (const [flags, says] of [
    ["--like shots.sgy --sources 0,0,1,0 --out a.sgy", "like and a spread"],
    ["--like shots.sgy --out shots.sgy", "the input itself"],
    ["--sources 90,0,1,30 --receivers 40,40,9,30 --out a.sgy", "--duration"],
    ["--like shots.sgy --max-memory 10kB --out a.sgy", "memory"],
  ])
    await refused(folder, `${MODEL} ${flags} --workers 1`, says);
  assert.equal(readdirSync(folder), before);
});

for (const density of ["constant", "variable"])
  testWithData(`Deepwave's Marmousi shot with ${density} density is matched to 3%, with no rescaling`, async () => {
    const [folder, path] = [folderWith(), (name: string) => sharedData(`surveys/marmousi_${name}`)];
    const like = path(`shot_${density}_density.sgy`);
    const model = ["--velocity", path("true_velocity.rsf")];
    if (density === "variable") model.push("--density", path("true_density.rsf"));
    await ewald(folder, ["simulate", ...model, "--like", like, ..."--ricker 10 --delay 0.15 --out a.sgy".split(" ")]);
    const [made, expected] = [join(folder, "a.sgy"), like].map((file) => read(file).gather(0));
    const { samples } = expected.time;
    const errors = expected.shot.receivers
      .map((_, r) => [made, expected].map(({ data }) => data.subarray(r * samples, (r + 1) * samples)))
      .map(([a, b]) => relativeError(a, b))
      .sort((a, b) => a - b);
    assert.ok(errors[errors.length >> 1] <= 0.03, `the median error of a trace is ${errors[errors.length >> 1]}`);
  });

test.run();
