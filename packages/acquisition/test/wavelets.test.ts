import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  analyticGreens,
  analyticTrace,
  bandLimit,
  createTimeResampler,
  ricker,
  rotatePhase,
  waveletSpectrum,
} from "../src/index.ts";
import { assertAdjoint, assertClose, assertRefused, gatherOf, pulse, time } from "./fixtures.ts";

const wavelet = ricker({ peakFrequency: 10, dt: 0.004 });
const at = (signal, frequency) => waveletSpectrum(signal, { frequency, damping: 0 });

test("a Ricker wavelet has its analytic spectrum, and one above Nyquist is refused", () => {
  assertClose(at(wavelet, 10), [-0.2 / Math.E / Math.sqrt(Math.PI), 0], 1e-6);
  assertRefused(() => ricker({ peakFrequency: 10, dt: 4 }), "above-nyquist", /0.125 Hz/);
});

test("the Green's function equals SciPy's Hankel function, near, far and damped", () => {
  for (const [frequency, damping, ...expected] of [
    [0.01, 0, 0.7149949410607104, 0.24999013049300758],
    [5, 0, 0.05727712750617977, 0.05506922713498357],
    [5, 3, 0.03269147870134085, 0.028591219232636158],
    [200, 1, 0.007290780542941319, 0.007277738211727524],
  ])
    assertClose(analyticGreens(300, 1500, { frequency, damping }), expected, 1e-12);
});

test("the analytic trace is the wavelet convolved with 1 / (2π √(t² − r²/c²))", () => {
  const axis = { samples: 150, dt: 0.007, start: 0.1 };
  const convolved = (x, t) => {
    let sum = 0;
    for (let u = 0.001; u < 3; u += 0.002) sum += pulse(t - 0.15 - (x / 1500) * Math.cosh(u));
    return (sum * 0.002) / (2 * Math.PI);
  };
  assertClose(analyticTrace(300, 1500, wavelet, axis), gatherOf([300], convolved, axis).data, 2e-4);
});

test("phase rotation turns every frequency by one angle", () => {
  for (const frequency of [5, 10, 20]) {
    const [re, im] = at(wavelet, frequency);
    assertClose(at(rotatePhase(wavelet, 90), frequency), [im, -re], 5e-3);
  }
});

test("a band-limited wavelet keeps its band and has nothing under it", () => {
  const limited = bandLimit(wavelet, [4, 5, Infinity, Infinity]);
  assertClose(at(limited, 8), at(wavelet, 8), 2e-3);
  assert.ok(Math.hypot(...at(limited, 3.5)) < 2e-3 * Math.hypot(...at(wavelet, 3.5)));
  assert.equal(bandLimit(wavelet, [4, 5, 20, 30], { extend: false }).time, wavelet.time);
});

test("resampling up, down or by a shift keeps a band-limited signal", () => {
  const sampled = (axis) => gatherOf([0.5, 0.6, 0.7, 0.8, 0.9], (delay, t) => pulse(t - delay), axis).data;
  for (const dt of [0.0013, 0.004, 0.011]) {
    const to = { samples: Math.round(1.5 / dt), dt, start: -0.0021 };
    assertClose(createTimeResampler(time, to).apply(sampled(time)), sampled(to), 2e-4);
  }
  assert.equal(
    createTimeResampler(time, time).apply(sampled(time)),
    sampled(time).map((value) => value + 0),
  );
});

test("resampling down removes what would alias", () => {
  const { data } = gatherOf([80], (frequency, t) => Math.cos(2 * Math.PI * frequency * t));
  const coarse = createTimeResampler(time, { samples: 150, dt: 0.008, start: 0.4 }).apply(data);
  assert.ok(coarse.every((value) => Math.abs(value) < 2e-4));
});

test("resampling between any two axes passes the dot-product test", () => {
  const thousandths = (min, max) => fc.integer({ min, max }).map((value) => value / 1000);
  const axes = fc.record({
    samples: fc.integer({ min: 1, max: 60 }),
    dt: thousandths(1, 9),
    start: thousandths(-90, 90),
  });
  const property = fc.property(axes, axes, fc.integer({ min: 1, max: 6 }), (from, to, traces) =>
    assertAdjoint(createTimeResampler(from, to), traces * from.samples),
  );
  fc.assert(property, { seed: 2, numRuns: 100 });
});

test.run();
