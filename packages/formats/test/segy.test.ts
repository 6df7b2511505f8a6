import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { describe, readModel, readPanel, readRecording } from "../src/index.ts";
import { file, refuses, segy, sgy, tags, values } from "./fixtures.ts";

const two = [{ data: [1, -2, 3] }, { data: [-4, 5, 100] }];
const six = [1, -2, 3, -4, 5, 100];
const revision2 = { 3501: ["u1", 2] };
const ebcdicEndText = [0x4d, 0x4d, 0xe2, 0xc5, 0xc7, 0x7a, 0x40, 0xc5, 0x95, 0x84, 0xe3, 0x85, 0xa7, 0xa3, 0x5d, 0x5d];

test("every sample format is read in either byte order, also through gzip and under any name", () => {
  for (const little of [false, true])
    for (const code of [1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 15, 16]) {
      const data = code >= 10 ? [0, 7, 200] : [-100, 0, 7];
      const bytes = segy([{ data }, { data }], { code, little });
      for (const source of [file("A.SEGY", bytes), file("a.sgy.gz", gzipSync(bytes)), file("line7", bytes)])
        assert.equal(values(source), [...data, ...data], `format ${code}`);
    }
});

test("an IBM float is a fraction times a power of sixteen", () => {
  const bytes = segy([{ data: [0] }], { code: 1 });
  bytes.writeUInt32BE(0xc276a000, 3840);
  assert.equal(values(file("a.sgy", bytes)), [-118.625]);
});

test("IEEE samples under the IBM code draw a warning, and sampleType reads them", () => {
  const data = Array.from({ length: 900 }, (_, i) => Math.fround(Math.sin(i) * 1.1 ** (i % 90)));
  const source = sgy([{ data }], { binary: { 3225: 1 } });
  assert.equal(tags(readPanel(source)), ["sample-type"]);
  assert.equal(values(source, { sampleType: "float32" }), data);
  assert.equal(tags(readPanel(sgy([{ data }], { code: 1 }))), []);
});

test("the text header is EBCDIC or ASCII, and comes out as plain text", () => {
  assert.is(describe(sgy(two, { text: ebcdicEndText })).text, "((SEG: EndText))");
  assert.is(describe(sgy(two, { text: "C 1 <script>=1+1\x1b[2J" })).text, "C 1 <script>=1+1 [2J");
});

test("extended text headers are passed by their count, their end stanza or the first trace's offset", () => {
  assert.equal(values(sgy(two, { binary: { 3505: 2 }, records: ["a", "b"] })), six);
  for (const end of ["((SEG: EndText))", ebcdicEndText])
    assert.equal(values(sgy(two, { binary: { 3505: -1 }, records: ["a", end] })), six);
  assert.equal(values(sgy(two, { binary: { ...revision2, 3505: -1, 3521: ["u8", 6800] }, records: ["a"] })), six);
  refuses(() => values(sgy(two, { binary: { 3501: ["u1", 1], 3505: -1 }, records: ["a"] })), "bad-header", /EndText/);
});

test("rubbish in the bytes that revision 0 left free is ignored", () => {
  assert.equal(values(sgy(two, { binary: { 3269: 51488, 3505: 77, 3507: 2 ** 24, 3521: 9, 3529: 20691 } })), six);
});

test("revision 2's tape label, trailers, extended count and interval are read", () => {
  assert.equal(values(file("a.sgy", "   1SY2.0RECORD".padEnd(128), segy(two))), six);
  for (const count of [1, -1])
    assert.equal(values(sgy(two, { binary: { ...revision2, 3529: count }, trailer: ["((SEG: EndText))"] })), six);
  const { dt, samples } = describe(sgy(two, { binary: { ...revision2, 3221: 0, 3269: 3, 3273: ["f8", 62.5] } }));
  assert.equal([dt, samples], [62.5e-6, 3]);
  refuses(() => values(sgy(two, { binary: { ...revision2, 3513: ["u8", 3] } })), "truncated", /trace 3 of 3/);
});

test("extra trace headers are passed, and extension 1 gives exact positions", () => {
  const extension = { 33: ["f8", -2], 41: ["f8", 8.5], 97: ["f8", 100.123456], 113: ["f8", 7.25] };
  const traces = two.map((trace) => ({ ...trace, 49: 6, 73: 100, extra: [extension, { 1: 99 }] }));
  for (const little of [false, true])
    for (const count of [{ 3507: 2 }, { 3502: ["u1", 1], 3507: ["u2", 2] }]) {
      const source = sgy(traces, { little, binary: { ...revision2, ...count } });
      assert.equal(values(source), six);
      const { source: from, receiver } = readPanel(source).panel.header(1);
      assert.equal([from.x, from.z, receiver.x, receiver.z], [100.123456, 6, 7.25, 10.5]);
    }
});

test("sample counts and intervals are unsigned, from the header that has them", () => {
  const { samples, dt } = describe(sgy([{ data: Array(60000).fill(1) }], { code: 8, binary: { 3217: 40000 } }));
  assert.equal([samples, dt], [60000, 0.04]);
  const interval = (binary, trace) => describe(sgy([{ data: [1], 117: trace }], { binary: { 3217: binary } })).dt;
  assert.equal(
    [interval(0, 2000), interval(2000, 0), interval(-2, 2000), interval(0, 40000)],
    [0.002, 0.002, 0.002, 0.04],
  );
  assert.equal(values(sgy(two, { binary: { 3221: 0 } })), six);
  assert.equal(values(sgy(two.map((trace) => ({ ...trace, 115: 462 })))), six);
});

test("an interval that is missing or in dispute is asked for", () => {
  const source = sgy([{ data: [1, -1], 73: 5, 81: 9, 117: 2000 }]);
  refuses(() => readRecording(source), "no-interval", /4000 µs.*2000 µs.*--dt/);
  assert.is(readRecording(source, { dt: 0.002 }).recording.time.dt, 0.002);
  assert.is(describe(source).samples, 2);
});

test("traces of varying length are padded to the longest", () => {
  assert.equal(values(sgy([{ data: [1, 2] }, { data: [3] }, { data: [4, 5, -6] }])), [1, 2, 0, 3, 0, 0, 4, 5, -6]);
});

test("a truncated file is refused with the trace and byte where it ends", () => {
  const bytes = segy(two);
  refuses(() => values(file("a.sgy", bytes.subarray(0, 4100))), "truncated", /^a.sgy: .*byte 4100, in trace 2/);
  refuses(() => values(file("a.sgy", bytes.subarray(0, 3000))), "truncated", /byte 3000/);
  refuses(() => values(file("a.sgy", bytes.subarray(0, 3600))), "no-traces");
  refuses(() => values(file("a.su", bytes.subarray(3600, 4100))), "truncated", /byte 500, in trace 2/);
  refuses(() => values(file("a.sgy")), "empty");
  refuses(() => values(sgy(two, { binary: { 3225: 4 } })), "bad-header", /code.* is 4/);
});

test("SU is read in either byte order, even when its sample count reads the same in both", () => {
  for (const little of [false, true])
    for (const length of [3, 257]) {
      const data = Array.from({ length }, (_, i) => i - 1);
      const bytes = segy(
        [1, 2].map((n) => ({ 1: n, 117: 2000, data })),
        { little },
      ).subarray(3600);
      for (const name of ["a.su", "shots"]) assert.equal(values(file(name, bytes)), [...data, ...data]);
      assert.is(describe(file("a.su", bytes)).dt, 0.002);
    }
});

test("another program's SEG-Y model gives its spacing only where the cells come out square", () => {
  const traces = [0, 1, 2].map((i) => ({ 71: -10, 181: 1000 + 125 * i, data: [1500, 2000] }));
  assert.equal(readModel(sgy(traces, { binary: { 3217: 12500 } })).field.grid, {
    nx: 3,
    nz: 2,
    dx: 12.5,
    dz: 12.5,
    x0: 100,
    z0: 0,
  });
  refuses(() => readModel(sgy(traces)), "no-spacing", /12.5 m apart.*--spacing/);
  assert.is(readModel(sgy(traces), { spacing: [12.5, 4] }).field.grid.dz, 4);
});

test("an SU model has its grid in d1, f1, d2 and f2, in metres or km", () => {
  for (const unit of [1, 1000]) {
    const axes = Object.fromEntries([5, 20, 10, 0].map((value, i) => [181 + 4 * i, ["f4", value / unit]]));
    const bytes = segy([1, 2].map(() => ({ 29: 130, ...axes, data: [1500, 2000] }))).subarray(3600);
    assert.equal(readModel(file("v.su", bytes)).field.grid, { nx: 2, nz: 2, dx: 10, dz: 5, x0: 0, z0: 20 });
  }
});

test.run();
