import { test } from "uvu";
import * as assert from "uvu/assert";
import { describe, encodeModel, readRecording } from "../src/index.ts";
import { bytesOf, contentsOf, file, floats, model, npy, refuses, sgy, tags } from "./fixtures.ts";

const clean = [100, 300, 500].flatMap((sx, shot) =>
  [0, 200, 400, 1000]
    .slice(0, 4 - (shot % 2))
    .map((gx, i) => ({ 9: shot + 1, 13: i + 1, 41: -10, 49: 20, 73: sx, 81: gx, data: [shot + 1, -i - 1] })),
);
const read = (sources, options?) => contentsOf(readRecording(sources, options).recording);
const expected = read(sgy(clean));
const edit = (change) => clean.map((trace, i) => ({ ...trace, ...change(trace, i) }));

test("traces are grouped into shots of unequal channel counts", () => {
  assert.equal(expected.survey[1], { source: { x: 300, z: 20 }, receivers: [0, 200, 400].map((x) => ({ x, z: 10 })) });
  assert.equal(expected.data[1], [2, -1, 2, -2, 2, -3]);
  assert.equal(expected.time, { samples: 2, dt: 0.004, start: 0 });
  assert.equal(tags(readRecording(sgy(clean))), []);
});

test("shuffled traces, split over files, give the same recording", () => {
  const shuffled = clean.map((_, i) => clean[(7 * i + 3) % clean.length]);
  assert.equal(read(sgy(shuffled)), expected);
  assert.equal(read([sgy(shuffled.slice(0, 4)), sgy(shuffled.slice(4), { little: true, code: 1 })]), expected);
});

test("record numbers that are absent or merely count traces do not matter, and repeated shots stay apart", () => {
  assert.equal(read(sgy(edit(() => ({ 9: 0, 13: 0 })))), expected);
  assert.equal(read(sgy(edit((_, i) => ({ 9: i })))), expected);
  assert.is(read(sgy([...clean, ...edit((trace) => ({ 9: trace[9] + 3 }))])).survey.length, 6);
});

test("scalars of -100, 0 and 10, feet and a recording delay are applied", () => {
  for (const [scalar, factor] of [
    [-100, 100],
    [0, 1],
    [10, 0.1],
  ]) {
    const scaled = edit((trace) => ({
      ...Object.fromEntries([41, 49, 73, 81].map((byte) => [byte, trace[byte] * factor])),
      ...{ 69: scalar, 71: scalar, 215: scalar, 109: -100 * factor },
    }));
    assert.equal(read(sgy(scaled)), { ...expected, time: { ...expected.time, start: -0.1 } });
  }
  const inFeet = readRecording(sgy(clean, { binary: { 3255: 2 } }));
  assert.equal(inFeet.recording.survey[0].source, { x: 30.48, z: 6.096 });
  assert.equal(tags(inFeet), ["units"]);
});

test("traces of different delays share one time axis, and different intervals are refused", () => {
  const { time, data } = read(sgy(edit((_, i) => ({ 109: i === 1 ? 8 : 4 }))));
  assert.equal(time, { samples: 3, dt: 0.004, start: 0.004 });
  assert.equal(data[0].slice(0, 6), [1, -1, 0, 0, 1, -2]);
  refuses(() => read(sgy(edit((_, i) => ({ 109: i })))), "mixed-sampling", /delay=0/);
  refuses(() => read([sgy(clean), sgy(clean, { binary: { 3217: 2000 } })]), "mixed-sampling", /0.002 s, but 0.004/);
});

const onMap = (degrees, traces = clean) =>
  traces.map((trace) => {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const [[sx, sy], [gx, gy]] = [trace[73], trace[81]].map((x) =>
      [5e5 + x * cos, 6e6 + x * sin].map((v) => Math.round(100 * v)),
    );
    return { ...trace, 71: -100, 73: sx, 77: sy, 81: gx, 85: gy };
  });
const xs = (survey) =>
  survey.flatMap(({ source, receivers }) => [source, ...receivers].map(({ x }) => Math.round(10 * x) / 10));

test("map positions are projected onto their line, whichever way it was shot", () => {
  for (const degrees of [30, -60, 90, 2]) {
    assert.equal(xs(read(sgy(onMap(degrees))).survey), xs(expected.survey));
    const backwards = onMap(
      degrees,
      edit((trace) => ({ 9: 9 - trace[9] })),
    );
    assert.equal(xs(read(sgy(backwards)).survey.toReversed()), xs(expected.survey));
  }
  assert.equal(
    xs(
      read(sgy(onMap(180 + 45)), {
        line: [
          [5e5, 6e6],
          [4e5, 59e5],
        ],
      }).survey,
    ),
    xs(expected.survey),
  );
});

test("the largest cross-line distance is reported, and local x is left alone", () => {
  const result = readRecording(sgy(edit((_, i) => ({ 85: i === 2 ? 12 : 0 }))));
  assert.match(result.notes[0].message, /largest cross-line distance is 12.00 m/);
  assert.equal(result.recording.survey, expected.survey);
  assert.equal(tags(readRecording(sgy(edit((_, i) => ({ 85: 300 * (i % 2) }))))), ["crooked-line"]);
});

test("longitudes are refused unless the offsets show that they are lengths", () => {
  refuses(() => read(sgy(edit(() => ({ 89: 3 })))), "geographic", /--length-unit m/);
  assert.equal(read(sgy(edit(() => ({ 89: 3 }))), { lengthUnit: "m" }), expected);
  assert.equal(read(sgy(edit((trace) => ({ 89: 3, 37: trace[81] - trace[73] })))), expected);
  assert.equal(tags(readRecording(sgy(edit((trace) => ({ 37: (trace[81] - trace[73]) / 10 }))))), ["offsets"]);
});

test("positive elevations are in the air, with a warning that names the option that makes them depths", () => {
  assert.equal(read(sgy(edit(() => ({ 45: -20, 49: 0 })))), expected);
  const source = sgy(edit(() => ({ 41: 10, 45: 20, 49: 0 })));
  const { recording, notes } = readRecording(source);
  assert.is(recording.survey[0].source.z, -20);
  assert.match(notes[0].message, /sources up to 20 m and receivers up to 10 m above.*--depths positive/);
  assert.equal(read(source, { depths: "positive" }), expected);
});

test("dead, auxiliary, zero and NaN traces are dropped and counted", () => {
  const bad = [{ 29: 2, 73: 0, 81: 0 }, { 29: 6 }, { data: [0, 0] }, { data: [1, NaN] }, { data: [Infinity, 1] }];
  const source = sgy([...bad.map((change, i) => ({ ...clean[0], 81: 50 + i, ...change })), ...clean]);
  const result = readRecording(source);
  assert.equal(contentsOf(result.recording), expected);
  assert.equal(result.dropped, { dead: 1, auxiliary: 1, zero: 1, nonFinite: 2 });
  assert.match(result.notes[0].message, /dropped 5 of 16 traces/);
  const silent = sgy(edit(() => ({ data: [0, 0] })));
  refuses(() => read(silent), "no-traces", /11 all zero/);
  assert.equal(read(silent, { keepBadTraces: true }).survey, expected.survey);
});

test("header positions can be overridden", () => {
  const moved = sgy(edit((trace) => ({ 73: 0, 81: 0, 41: 77, 181: trace[73], 185: ["f4", trace[81]], 233: 10 })));
  const headers = { sourceX: 181, receiverX: { byte: 185, type: "float32" }, receiverElevation: 0, receiverDepth: 233 };
  assert.equal(read(moved, { headers }), expected);
  refuses(() => read(moved, { headers: { sx: 181 } }), "bad-option", /sourceX/);
  refuses(() => read(moved, { headers: { sourceX: 239 } }), "bad-option", /byte 239/);
});

test("without geometry a table is asked for, and one serves any format", () => {
  for (const blank of [{ 73: 0, 81: 0 }, { 81: 0 }, { 73: 0 }])
    refuses(() => read(sgy(edit(() => blank))), "no-geometry", /--geometry TABLE.csv/);
  const rows = clean.map((trace, i) => `${i + 1},${trace[73]},20,${trace[81]},10\n`);
  const geometry = file("table.csv", "trace,sx,sz,gx,gz\n", ...rows.toReversed());
  const data = floats(clean.flatMap((trace) => trace.data));
  assert.equal(read(sgy(edit(() => ({ 73: 0, 81: 0 }))), { geometry }), expected);
  assert.equal(read(npy("<f4", false, [11, 2], data), { geometry, dt: 0.004 }), expected);
  assert.equal(
    read(file("a.rsf", "n1=2 d1=4 unit1=ms n2=11 data_format=native_float\f\f\x04", data), { geometry }),
    expected,
  );
  assert.equal(read(file("a.bin", data), { geometry, dt: 0.004, shape: [11, 2] }), expected);
  refuses(() => read(sgy(clean.slice(1)), { geometry }), "geometry-mismatch", /11 rows for the 10 traces/);
  refuses(() => read(file("v.rsf", bytesOf(encodeModel("v.rsf", model)))), "not-traces");
});

test("a gather reads only its own samples", () => {
  const source = sgy(clean);
  let taken = 0;
  const counted = (offset, length) => {
    taken += length;
    return source.read(offset, length);
  };
  const { recording } = readRecording({ ...source, read: counted });
  taken = 0;
  recording.gather(1);
  assert.is(taken, 3 * 2 * 4);
});

test("describe sums up the geometry, or says that there is none", () => {
  const { geometry, traces, min, max } = describe(sgy(clean));
  assert.equal(
    [traces, min, max, geometry.shots, geometry.channels, geometry.offset],
    [11, -4, 3, 3, [3, 4], [-500, 900]],
  );
  assert.equal(tags(describe(sgy(edit(() => ({ 73: 0, 81: 0 }))))), ["no-geometry"]);
});

test.run();
