import { gzipSync } from "node:zlib";
import { isInputError } from "@ewald/grid";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as formats from "../src/index.ts";
import { bytesOf, file, floats, model, npy, recording, refuses, segy, sgy, values } from "./fixtures.ts";

const { survey } = recording;
const extended = [1, 2].map((n) => ({ 73: 5, 81: 9 * n, data: [n, -1], extra: [{ 97: ["f8", 5.5] }] }));
const originals = [
  ...["d.sgy", "d.su", "d.rsf", "d.csv", "d.sgy.gz"].map((name) => [
    name,
    bytesOf(formats.encodeRecording(name, recording)),
  ]),
  ...["v.sgy", "v.su", "v.rsf", "v.npy", "v.txt"].map((name) => [name, bytesOf(formats.encodeModel(name, model))]),
  ["revision2.sgy", segy(extended, { code: 1, binary: { 3501: ["u1", 2], 3507: 1 } })],
  ["g.csv", bytesOf(formats.encodeGeometry(survey))],
  [
    "f.csv",
    bytesOf(
      formats.encodeFrequencyData([
        { frequency: 5, damping: 0, survey, values: survey.map(() => new Float64Array(6)) },
      ]),
    ),
  ],
];

const readers = [
  formats.describe,
  formats.readModel,
  formats.readWavelet,
  formats.readGeometry,
  formats.readFrequencyData,
  (source) => formats.readRecording(source).recording.gather(0),
  ...["a.sgy", "a.rsf"].map((name) => (source) => bytesOf(formats.encodePanel(name, formats.readPanel(source).panel))),
];

test("a mutated or truncated file is read or ends in an InputError, and no reader looks past its end", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 2, 127, 255, 10, 45, 57))), {
    maxLength: 8,
  });
  const damage = fc.property(
    fc.constantFrom(...originals),
    edits,
    fc.option(fc.nat(), { freq: 2 }),
    fc.boolean(),
    ([name, original], edits, cut, named) => {
      const bytes = Buffer.from(original.subarray(0, cut === null ? undefined : cut % original.length));
      // Most edits go where they matter: the headers.
      const start = name.endsWith(".sgy") ? 3210 : 0;
      for (const [at, byte] of edits)
        bytes[at % 4 ? start + ((at >> 2) % (start ? 900 : 240)) : at % original.length] = byte;
      const read = (offset, length) => {
        assert.ok(offset >= 0 && length >= 0 && offset + length <= bytes.length, `read ${length} at ${offset}`);
        return bytes.subarray(offset, offset + length);
      };
      for (const reader of readers)
        try {
          reader({ name: named ? name : "file", size: bytes.length, read });
        } catch (error) {
          if (!isInputError(error)) throw error;
        }
    },
  );
  fc.assert(damage, { seed: 11, numRuns: Number(process.env.EWALD_FUZZ_RUNS ?? 250) });
});

test("a header that claims billions of samples is refused without taking memory for them", () => {
  refuses(
    () => values(sgy([{ data: [1], 115: 0 }], { binary: { 3501: ["u1", 2], 3269: ["u4", 4e9] } })),
    "too-large",
    /4000000000.*10000000/,
  );
  refuses(() => values(file("v.rsf", "n1=4000000000 n2=4000000000\f\f\x04", floats([1]))), "truncated");
  refuses(() => values(npy("<f4", false, [4e9, 4e9], floats([1]))), "truncated");
  refuses(() => values(file("v.f32", floats([1])), { shape: [4e9, 4e9] }), "shape-mismatch");
});

test("a gzip bomb is refused with the estimate and the limit, even when its trailer understates it", () => {
  const bomb = Buffer.concat(Array(4000).fill(gzipSync(Buffer.alloc(2 ** 22))));
  refuses(
    () => values(file("v.sgy.gz", bomb)),
    "too-large",
    /16\d{9} bytes or so once unpacked; the limit is 268435456/,
  );
});

test("gzip is checked for damage, and may have several members", () => {
  const data = Array.from({ length: 600000 }, (_, i) => i % 1000);
  const packed = Buffer.concat([data.slice(0, 1001), data.slice(1001)].map((part) => gzipSync(floats(part))));
  assert.ok(floats(values(file("v.f32.gz", packed), { shape: [600, 1000] })).equals(floats(data)));
  refuses(() => values(file("v.f32.gz", packed.subarray(0, -9))), "bad-gzip", /truncated/);
  refuses(() => values(file("v.f32.gz", packed.with(-6, packed.at(-6) ^ 1))), "bad-gzip", /damaged/);
});

test("long runs of one character in a text file are passed in linear time", () => {
  for (const name of ["a.csv", "a.rsf"])
    for (const run of ["1", " ", '"', ",", "#", "1,", '" ', "\n"])
      refuses(() => formats.readGeometry(file(name, "x\n1,2\n", run.repeat(40000), "x")), "bad-table");
  refuses(() => values(file("a.rsf", 'a"'.repeat(100000))), "bad-header");
});

test.run();
