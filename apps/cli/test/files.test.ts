import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toFrequencyData } from "@ewald/acquisition";
import { encodeFrequencyData, encodeGeometry } from "@ewald/formats";
import { sharedData, testWithData } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ewald, folderWith, refused } from "./command.ts";
import { fieldIn, files, recording, start, survey, surveyFolder, textIn } from "./survey.ts";

const tables = {
  "positions.csv": Buffer.concat([...encodeGeometry(survey)]),
  "five.csv": Buffer.concat([...encodeFrequencyData(toFrequencyData(recording, [{ frequency: 5, damping: 0 }]))]),
};

test("info gives the size, geometry, band, noise and grid of traces, and the grid of a model", async () => {
  const folder = surveyFolder(tables);
  const [json, { stdout }] = await Promise.all([
    ewald(folder, "info shots.sgy start.rsf wavelet.txt positions.csv five.csv --json"),
    ewald(folder, "info shots.sgy start.rsf"),
  ]);
  const [shots, model, wavelet, table, five] = json.events();
  assert.equal([shots.traces, shots.samples, shots.dt, shots.geometry.shots], [522, 180, 0.008, 18]);
  assert.ok(
    shots.band[0] < 3 && shots.band[1] > 10 && Math.abs(shots.peakFrequency - 5.5) < 1 && shots.signalToNoise.peak > 30,
  );
  assert.ok(Math.abs(shots.gridSpacing.high * 5 * shots.band[1] - 1500) < 1e-6);
  assert.equal([model.nx, model.nz, model.dx, model.dz, model.min, model.max], [61, 25, 20, 20, 1800, 2280]);
  assert.ok(Math.abs(model.rms - 2045.09) < 0.01);
  assert.equal([wavelet.traces, table.geometry, five.frequencies], [1, shots.geometry, [5]]);
  for (const said of [/18, of 29 channels/, /Band .* Hz/, /Noise .* dB/, /Grid needed .* m for /, /61 × 25 nodes/])
    assert.match(stdout, said);
});

test("convert keeps the values through each format, and says what one cannot hold", async () => {
  const folder = surveyFolder(tables);
  const model = async () => {
    assert.match((await ewald(folder, "convert start.rsf a.f32")).stderr, "--spacing 20x20");
    await ewald(folder, "convert a.f32 b.sgy.gz --shape 61x25 --spacing 20");
    assert.equal(fieldIn(folder, "b.sgy.gz"), start);
  };
  const shots = async () => {
    await ewald(folder, "convert shots.sgy a.su");
    await ewald(folder, "convert a.su a.sgy");
    assert.ok(readFileSync(join(folder, "a.sgy")).subarray(3600).equals(files["shots.sgy"].subarray(3600)));
  };
  await Promise.all([
    model(),
    shots(),
    ewald(folder, "convert five.csv again.csv"),
    refused(folder, "convert start.rsf ./start.rsf", "the input itself"),
    refused(folder, "convert start.rsf start.doc", ".rsf"),
    refused(folder, "convert five.csv five.sgy", ".csv"),
  ]);
  assert.is(textIn(folder, "again.csv"), textIn(folder, "five.csv"));
});

test("plot draws each kind of file on labelled axes, as SVG or PNG, and a name stays text", async () => {
  const folder = surveyFolder({ ...tables, "<script>.rsf": files["start.rsf"] });
  const shows = {
    "<script>.rsf --quantity velocity": ["&lt;script&gt;.rsf", "Depth (m)", "Velocity (m/s)"],
    "shots.sgy --shots 0,17": ["Shot 17, at 1110 m", "Offset (m)", "Time (s)"],
    "wavelet.txt": ["Time (s)", "Amplitude"],
    "positions.csv": ["Source position (m)", "Receiver depth (m)"],
    "five.csv": ["5 Hz", "Phase (rad)"],
  };
  await Promise.all([
    ...Object.entries(shows).map(async ([args, labels], i) => {
      await ewald(folder, `plot ${args} --out ${i}.svg`);
      for (const label of labels) assert.ok(textIn(folder, `${i}.svg`).includes(label), label);
    }),
    ewald(folder, "plot start.rsf --out a.PNG --width 400"),
    refused(folder, "plot start.rsf --out a.jpg", ".svg or .png"),
    refused(folder, "plot shots.sgy --shots 18 --out a.svg", "18 shots"),
  ]);
  assert.is(readFileSync(join(folder, "a.PNG")).toString("latin1", 1, 4), "PNG");
});

testWithData("info describes files that lack geometry or an interval, and refuses broken ones", async () => {
  const paths = ["gathers/oz16.su", "formats/small.su", "formats/marmousi_f4.npy"].map(sharedData);
  const [field, bare, model] = (await ewald(folderWith(), ["info", "--json", ...paths])).events();
  assert.equal([field.traces, field.samples, field.dt, field.geometry], [48, 1325, 0.004, undefined]);
  assert.ok(field.band[0] > 5 && field.band[1] < 100);
  assert.equal([bare.traces, bare.samples, bare.dt, model.nx, model.nz], [25, 50, undefined, 561, 173]);
  await refused(folderWith(), ["info", sharedData("formats/broken.sgy")], "broken.sgy");
});

test.run();
