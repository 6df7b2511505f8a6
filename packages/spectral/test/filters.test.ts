import { relativeError, seededRandom } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  convolve,
  correlate,
  cosineRamp,
  cosineTaper,
  createBandPass,
  createConvolution,
  createFilter,
  createHilbert,
  envelope,
  trapezoid,
  tukey,
} from "../src/index.ts";

const time = { samples: 500, dt: 0.004 };
const bell = (t) => Math.exp(-(((t * time.dt - 1) / 0.2) ** 2));
const burst = (frequency, wave = Math.cos) =>
  Float64Array.from({ length: time.samples }, (_, t) => bell(t) * wave(2 * Math.PI * frequency * t * time.dt));

test("tapers are zero outside their corners, one inside and a half midway", () => {
  assert.equal(
    [0, 1, 1.25, 2, 3, 4, 5].map((x) => trapezoid(x, [1, 2, 3, 5])),
    [0, 0, 0.25, 1, 1, 0.5, 0],
  );
  assert.is(cosineTaper(1e9, [0, 0, Infinity, Infinity]), 1);
  assert.equal([cosineRamp(0.9, 1, 1), cosineRamp(1, 1, 1)], [0, 1]);
  assert.ok(relativeError(tukey(5, 1), [0, 0.5, 1, 0.5, 0]) < 1e-15);
  assert.equal([...tukey(3, 0)], [1, 1, 1]);
  assert.throws(() => tukey(3, 2), /fraction is 2/);
});

test("a band-pass keeps its band with no shift and stops the rest", () => {
  const [low, middle, high] = [burst(6), burst(30), burst(70)];
  const mixed = middle.map((value, t) => value + low[t] + high[t]);
  assert.ok(relativeError(createBandPass(time, [14, 20, 40, 60]).apply(mixed), middle) < 1e-6);
  assert.throws(() => createBandPass(time, [5, 4, 30, 40]), /5, 4, 30, 40/);
});

test("the end of a trace does not wrap to its start, nor leak into a dead trace", () => {
  const traces = new Float32Array(2 * time.samples);
  traces[time.samples - 1] = 1;
  createBandPass(time, [5, 10, 40, 60]).apply(traces, traces);
  assert.ok(traces.subarray(0, 50).every((value) => Math.abs(value) < 1e-4));
  assert.ok(traces.subarray(time.samples).every((value) => value === 0));
});

test("every filter passes the dot-product test on any number of traces", () => {
  const property = fc.property(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 5 }), (samples, traces) => {
    const random = seededRandom(samples);
    const [x, y] = [0, 1].map(() => Float64Array.from({ length: samples * traces }, random));
    for (const filter of [
      createBandPass({ samples, dt: 0.01 }, [2, 5, 20, 30]),
      createHilbert(samples),
      createConvolution(samples, Array.from({ length: 20 }, random), 7),
      createFilter({ samples, dt: 1 }, () => [random(), random()]),
    ]) {
      const [forward, backward] = [filter.apply(x), filter.adjoint(y)];
      assert.ok(Math.abs(x.reduce((sum, value, i) => sum + value * backward[i] - forward[i] * y[i], 0)) < 1e-11);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 40 });
});

test("convolution and correlation equal their defining sums", () => {
  const property = fc.property(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 40 }), (m, n) => {
    const [a, b] = [m, n].map((length, i) => Array.from({ length }, seededRandom(length + i)));
    const sums = (index) =>
      Array.from({ length: m + n - 1 }, (_, k) => a.reduce((sum, value, i) => sum + value * (b[index(k, i)] ?? 0), 0));
    assert.ok(
      relativeError(
        convolve(a, b),
        sums((k, i) => k - i),
      ) < 1e-12,
    );
    assert.ok(
      relativeError(
        correlate(a, b),
        sums((k, i) => i - k + n - 1),
      ) < 1e-12,
    );
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
});

test("the Hilbert transform turns a cosine into a sine, and the envelope is the amplitude", () => {
  assert.ok(relativeError(createHilbert(time.samples).apply(burst(20)), burst(20, Math.sin)) < 1e-6);
  assert.ok(relativeError(envelope(burst(20)), burst(0)) < 1e-6);
});

test.run();
