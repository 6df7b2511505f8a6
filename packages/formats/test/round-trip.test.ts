import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as formats from "../src/index.ts";
import { bytesOf, contentsOf, file, model, recording, recordingOf, refuses, sgy, tags } from "./fixtures.ts";

const { encodeModel, encodePanel, encodeRecording, readModel, readPanel, readRecording } = formats;
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 7, numRuns: 25 });
const saved = (name, encode, content) => file(name, bytesOf(encode(name, content)));
const converted = (source, name, options?) => saved(name, encodePanel, readPanel(source, options).panel);

const decimal = (min, max, scale) => fc.integer({ min: min * scale, max: max * scale }).map((n) => n / scale);
const sample = fc.float({ noNaN: true, noDefaultInfinity: true }).map((value) => value || 1);
const samples = fc.array(sample, { minLength: 1, maxLength: 30 });
const size = fc.integer({ min: 1, max: 9 });
const point = fc.record({ x: decimal(1, 90000, 1000), z: decimal(-50, 900, 100) }).map((p) => ({ ...p }));
const shot = fc
  .tuple(point, fc.array(point, { minLength: 1, maxLength: 4 }))
  .map(([source, receivers]) => ({ source, receivers }));
const survey = fc.uniqueArray(shot, { minLength: 1, maxLength: 4, selector: ({ source }) => source.x });
const time = fc
  .tuple(fc.integer({ min: 2, max: 9 }), fc.constantFrom(0.004, 0.04, 0.1, 62.5e-6), decimal(-3, 3, 10000))
  .map(([samples, dt, start]) => ({ samples, dt, start }));

test("a model comes back from every format, with its grid where the format holds one", () => {
  const cell = fc.float({ min: 300, max: 8000, noNaN: true });
  const [step, start] = [decimal(1, 100, 100), decimal(-9000, 9000, 10)];
  holds(
    size,
    size,
    step,
    step,
    start,
    start,
    fc.array(cell, { minLength: 81, maxLength: 81 }),
    (nx, nz, dx, dz, x0, z0, cells) => {
      const field = { grid: { nx, nz, dx, dz, x0, z0 }, data: Float32Array.from(cells.slice(0, nx * nz)) };
      for (const name of ["v.rsf", "v.sgy", "v.su", "v.txt", "v.csv", "v.segy.gz"])
        assert.equal(readModel(saved(name, encodeModel, field)).field, field, name);
      const options = { shape: [nx, nz], spacing: [dx, dz], origin: [x0, z0] };
      for (const name of ["v.npy", "v.f32", "v.f64"])
        assert.equal(readModel(saved(name, encodeModel, field), options).field, field, name);
    },
  );
});

test("a recording comes back from SEG-Y and SU with its fractional positions, and from the rest with its table", () => {
  holds(survey, time, samples, (survey, time, pool) => {
    const original = recordingOf(survey, time, (shot, i) => pool[(shot + i) % pool.length]);
    const geometry = file("g.csv", bytesOf(formats.encodeGeometry(survey)));
    assert.equal(formats.readGeometry(geometry).survey, survey);
    for (const [name, options] of [
      ["d.sgy"],
      ["d.su"],
      ["d.su.gz"],
      ["d.rsf", { geometry }],
      ["d.csv", { geometry }],
    ]) {
      const { time: axis, ...rest } = contentsOf(
        readRecording(saved(name, encodeRecording, original), options).recording,
      );
      assert.equal(
        { ...rest, time: { ...axis, start: Math.round(axis.start * 1e9) / 1e9 } },
        contentsOf(original),
        name,
      );
    }
  });
});

test("a wavelet comes back from every format that holds a time axis", () => {
  holds(time, samples, (time, pool) => {
    const wavelet = { time, data: Float32Array.from({ length: time.samples }, (_, i) => pool[i % pool.length]) };
    for (const name of ["w.txt", "w.csv", "w.rsf", "w.sgy", "w.su"]) {
      const back = formats.readWavelet(saved(name, formats.encodeWavelet, wavelet)).wavelet;
      assert.equal([back.data, back.time.dt], [wavelet.data, time.dt], name);
      assert.ok(Math.abs(back.time.start - time.start) < 1e-12, name);
    }
  });
});

test("frequency data come back to the last digit", () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  holds(survey, fc.array(number, { minLength: 8, maxLength: 8 }), (survey, pool) => {
    const values = survey.map(({ receivers }) => Float64Array.from(pool.slice(0, 2 * receivers.length)));
    const data = [
      { frequency: 10 / 3, damping: 0, survey, values },
      { frequency: 5, damping: 1.5, survey, values },
    ];
    assert.equal(formats.readFrequencyData(file("d.csv", bytesOf(formats.encodeFrequencyData(data)))).data, data);
  });
});

test("converting keeps the grid, and the geometry of a fixed or moving spread", () => {
  assert.equal(
    readModel(
      ["v.su", "v.txt", "v.sgy", "v.rsf"].reduce(
        (source, name) => converted(source, name),
        saved("v.rsf", encodeModel, model),
      ),
    ).field,
    model,
  );
  const towed = recording.survey.map(({ source, receivers }) => ({
    source,
    receivers: receivers.map(({ x, z }) => ({ x: x + source.x, z })),
  }));
  for (const original of [recording, recordingOf(towed, recording.time)]) {
    const last = ["d.su", "d.rsf", "d.sgy"].reduce(
      (source, name) => converted(source, name),
      saved("d.sgy", encodeRecording, original),
    );
    assert.equal(contentsOf(readRecording(last).recording), contentsOf(original));
  }
});

test("converting keeps the other trace headers, unless options reinterpret them", () => {
  const source = sgy([{ 21: 875, 41: 50, 73: 500000, 77: 6000000, 189: 111, data: [1, -1] }], { little: true });
  const words = (options?) =>
    [21, 41, 77, 189].map((byte) =>
      Buffer.from(converted(source, "d.sgy", options).read(3599 + byte, 4)).readInt32BE(),
    );
  assert.equal(words(), [875, 50, 6000000, 111]);
  assert.equal(words({ depths: "positive" }).slice(1, 3), [-50, 6000000]);
});

test("what a format cannot hold is said, and an unknown extension is refused at once", () => {
  assert.equal(tags(encodeRecording("d.npy", recording)), ["axes-lost", "geometry-lost"]);
  assert.match(encodeModel("v.f32", model).notes[0].message, /12 × 7.*--spacing 12.5x6.25/);
  refuses(() => encodeModel("v.doc", model), "unknown-format", /\.rsf/);
});

test("traces too long for 16 bits are written as revision 2", () => {
  const long = recordingOf(recording.survey.slice(1), { samples: 70000, dt: 0.001, start: 0 });
  assert.is(
    readRecording(saved("d.sgy", encodeRecording, long))
      .recording.gather(0)
      .data.at(-1),
    long.gather(0).data.at(-1),
  );
  refuses(() => encodeRecording("d.su", long), "too-large");
});

test("shots that arrive over time give the same bytes, and none may be missing", async () => {
  const collect = async (shots) => {
    async function* gathers() {
      for (const shot of shots) yield recording.gather(shot);
    }
    const chunks = [];
    for await (const chunk of formats.encodeGathers("d.sgy", recording, gathers())) chunks.push(chunk);
    return bytesOf(chunks);
  };
  assert.equal(await collect([0, 1]), bytesOf(encodeRecording("d.sgy", recording)));
  assert.match(await collect([0]).catch((error) => error.message), /Only 1 of 2/);
});

test.run();
