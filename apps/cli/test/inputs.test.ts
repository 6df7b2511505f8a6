import { gzipSync } from "node:zlib";
import { createRecording, mapRecording } from "@ewald/acquisition";
import { encodeGeometry, encodeModel, encodeRecording } from "@ewald/formats";
import { createField, regrid } from "@ewald/grid";
import { testSlow } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ewald, refused } from "./command.ts";
import { bytes, fieldIn, files, grid, INPUTS, recording, results, start, survey, surveyFolder } from "./survey.ts";

async function firstMisfit(folder: string, args: string) {
  const { events } = await ewald(folder, `invert ${args} --workers 1 --json`);
  return events().find(({ type }) => type === "iteration").misfit;
}

testSlow(
  "shots in several files, a table of positions, elevations for depths and a raw model all give the clean result",
  async () => {
    const [whole, cut] = [files["shots.sgy"], 3600 + 100 * (240 + 4 * 180)];
    const lifted = (point) => ({ ...point, z: -point.z });
    const aloft = survey.map(({ source, receivers }) => ({ source: lifted(source), receivers: receivers.map(lifted) }));
    const table = bytes(encodeGeometry(survey))
      .toString()
      .toUpperCase()
      .replaceAll(",", ";")
      .replace(/;30\b/g, ";30,0");
    const folder = surveyFolder({
      "a.sgy.gz": gzipSync(whole.subarray(0, cut)),
      "b.sgy": Buffer.concat([whole.subarray(0, 3600), whole.subarray(cut)]),
      "bare.f32": encodeRecording("bare.f32", recording),
      "positions.csv": Buffer.from(`\ufeffLine 12\n${table}`.replaceAll("\n", "\r\n"), "utf16le"),
      "aloft.sgy": encodeRecording(
        "aloft.sgy",
        createRecording(aloft.map((shot, i) => ({ ...recording.gather(i), shot }))),
      ),
      "start.f32": bytes(encodeModel("start.f32", start)).swap32(),
    });
    const ways = [
      "",
      "--data b.sgy a.sgy.gz",
      "--data bare.f32 --shape data=522x180 --dt 0.008 --geometry positions.csv",
      "--data aloft.sgy --depths positive",
      "--data aloft.sgy --source-depth 30 --receiver-depth 30",
      "--start start.f32 --shape 61x25 --spacing 20 --byte-order start=big",
    ];
    await Promise.all([
      ...ways.map((flags, i) => ewald(folder, `invert job.yaml --workers 1 --out run${i} ${flags}`)),
      refused(folder, "plan job.yaml --data aloft.sgy", "--depths positive"),
      refused(folder, "plan job.yaml --data bare.f32 --shape data=522x180 --dt 0.008", "--geometry"),
      refused(folder, "plan job.yaml --byte-order big", "--byte-order data=big or --byte-order start=big"),
      refused(folder, "plan job.yaml --data b.sgy ./b.sgy", "twice"),
    ]);
    for (const [i, flags] of ways.entries()) assert.equal(results(folder, `run${i}`), results(folder, "run0"), flags);
  },
);

test("what is converted, dropped or resampled is said, even with --quiet", async () => {
  const spoilt = mapRecording(recording, (gather, shot) => ({
    ...gather,
    data: gather.data.slice().fill(shot ? 0 : Number.NaN, 0, shot < 2 ? 180 : 0),
  }));
  const folder = surveyFolder({
    "spoilt.sgy": encodeRecording("spoilt.sgy", spoilt),
    "km.rsf": encodeModel("km.rsf", { grid, data: start.data.map((value) => value / 1000) }),
    "rho.rsf": encodeModel("rho.rsf", createField(regrid(grid, 40), 2.1)),
  });
  const { stderr } = await ewald(
    folder,
    "invert job.yaml --data spoilt.sgy --start km.rsf --density rho.rsf --kill-shots 7 --quiet --workers 1 --out run",
  );
  for (const said of ["km/s to m/s", "g/cm3 to kg/m3", "resampled", "dropped 2 of 522", "29 killed"])
    assert.match(stderr, said);
  assert.ok(fieldIn(folder, "run/velocity.rsf").data.every((value) => value > 1400 && value < 3000));
});

test("a wrong file, geometry, frequency or memory cap stops the run before any work, with its numbers", async () => {
  const stage = (keys: string) => `${INPUTS}plan: [{ ${keys} }]`;
  const folder = surveyFolder({
    "cut.sgy": files["shots.sgy"].subarray(0, 10_000),
    "holed.rsf": encodeModel("holed.rsf", { grid, data: start.data.with(27, 0) }),
    "start.f32": encodeModel("start.f32", start),
    "small.rsf": encodeModel("small.rsf", createField({ ...grid, nx: 20 }, 2000)),
    "claims.rsf": 'n1=2000000000 n2=2000000000 d1=1 d2=1 in="stdin"\n\x0c\x0c\x04',
    "nyquist.yaml": stage("frequencies: [70]"),
    "kilohertz.yaml": stage("frequencies: [0.01]"),
    "coarse.yaml": stage("frequencies: [10], spacing: 100"),
    "huge.yaml": stage("frequencies: [10], spacing: 0.5"),
  });
  let runs = 0;
  const stops = (args: string, ...says) => refused(folder, `invert ${args} --out run${runs++}`, ...says);
  await Promise.all([
    stops("job.yaml --data cut.sgy", "cut.sgy", "trace 7"),
    stops("job.yaml --start holed.rsf", "holed.rsf", /x = 20\b.*z = 40\b/),
    stops("job.yaml --start start.f32 --shape 60x25 --spacing 20", "6100", "60 × 25"),
    stops("job.yaml --start claims.rsf", "2000000000"),
    stops("job.yaml --density small.rsf", "61 × 25", "20 × 25"),
    stops("job.yaml --origin 5000000,0", "x = 40 to 1160", "x = 5000000 to 5001200"),
    stops("job.yaml --free-surface --receiver-depth 0", "free surface"),
    stops("job.yaml --bounds 2000,3000", "2000 to 3000", "1800 to 2280"),
    stops("nyquist.yaml", "70 Hz", "62.5 Hz"),
    stops("kilohertz.yaml", "0.01 Hz"),
    stops("coarse.yaml", "100 m", "points per wavelength"),
    stops("huge.yaml --max-memory 500MB", /needs about [\d.]+ GB/, "0.500 GB", "--max-memory"),
  ]);
});

testSlow(
  "the true model has a misfit below 0.005 under a band-pass or a stage's mute, which both data get",
  async () => {
    const job = (keys: string) =>
      `data: shots.sgy\nstart: true.rsf\nwavelet: wavelet.txt\nplan: [{ iterations: 0, ${keys} }]`;
    const folder = surveyFolder({
      "band.yaml": job("frequencies: [5], pointsPerWavelength: 12"),
      "mute.yaml": job(
        "objective: time-domain, band: [3, 9], offsets: [100, 2000], mutes: [{ velocity: 1900, intercept: 0.3 }]",
      ),
    });
    const misfits = await Promise.all([
      firstMisfit(folder, "band.yaml --band-pass 3,8,12,16"),
      firstMisfit(folder, "mute.yaml --kill-shots 0,1,2,3,4,5,6,7,8,9,10,11,12,13"),
    ]);
    for (const misfit of misfits) assert.ok(misfit < 0.005, `${misfit}`);
  },
);

test("with one source and seven receivers the misfit falls, and the verdict has no NaN", async () => {
  const { shot, time, data } = recording.gather(0);
  const few = { shot: { ...shot, receivers: shot.receivers.slice(-7) }, time, data: data.subarray(-7 * time.samples) };
  const folder = surveyFolder({ "shots.sgy": encodeRecording("shots.sgy", createRecording([few])) });
  const events = (await ewald(folder, "invert job.yaml --ricker 6 --delay 0.25 --workers 1 --json")).events();
  const misfits = events.filter(({ type }) => type === "iteration").map(({ misfit }) => misfit);
  assert.ok(misfits.at(-1) < misfits[0]);
  assert.not.match(events.at(-1).summary, "NaN");
});

test.run();
