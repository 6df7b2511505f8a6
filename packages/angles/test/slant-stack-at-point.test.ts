import { test } from "uvu";
import * as assert from "uvu/assert";
import { dispersionCircle, slownessPeaks, slownessPlane } from "../src/index.ts";
import { frequency, planeWaves, speed, wavenumber } from "./plane-waves.ts";

const wavefield = planeWaves([
  [[0, 1]],
  [
    [37, 2],
    [118, 1],
  ],
]);
const common = { wavefield, shot: 1, point: { x: 30, z: -20 }, frequency, velocity: speed };
const near = (value, expected, tolerance) =>
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected}`);

test("the dispersion circle resolves two crossing plane waves to within one bin, with their amplitudes", () => {
  const { amplitude } = dispersionCircle(common);
  const peaks = [...amplitude.keys()].filter((j) => amplitude[j] > Math.max(0.3, amplitude[j - 1], amplitude[j + 1]));
  assert.is(peaks.length, 2);
  for (const [i, [degrees, size]] of [
    [37, 2],
    [118, 1],
  ].entries()) {
    near(5 * peaks[i], degrees, 5);
    near(amplitude[peaks[i]], size, 0.05);
  }
});

test("a stack has the wave's phase at a point between nodes", () => {
  const { real, imaginary } = dispersionCircle({ ...common, shot: 0, window: { metres: 500 } });
  near(real[0], Math.cos(30 * wavenumber), 1e-5);
  near(imaginary[0], Math.sin(30 * wavenumber), 1e-5);
});

test("the slowness plane peaks on the dispersion circle, at each wave's slowness", () => {
  const plane = slownessPlane({ ...common, samples: 61 });
  const peaks = slownessPeaks(plane);
  assert.is(peaks.length, 2);
  for (const [i, degrees] of [37, 118].entries()) {
    near(peaks[i].direction, degrees, 2);
    near(peaks[i].slowness * speed, 1, 0.03);
    near(peaks[i].amplitude, 2 - i, 0.05);
  }
  assert.equal(slownessPeaks(plane, { threshold: 0.6 }), [peaks[0]]);
  assert.throws(() => slownessPeaks(plane, { threshold: 25 }), /threshold is 25/);
});

test("a point off the grid, a missing shot and a window of too few cells are refused", () => {
  assert.throws(() => dispersionCircle({ ...common, point: { x: 9000, z: 0 } }), /\(9000, 0\) is off the grid/);
  assert.throws(() => dispersionCircle({ ...common, shot: 16 }), /shot is 16/);
  assert.throws(() => dispersionCircle({ ...common, window: { metres: 100 } }), /100 m wide.*200 m/);
  assert.throws(() => slownessPlane({ ...common, samples: 1 }), /samples is 1/);
  assert.throws(() => slownessPlane({ ...common, velocity: -1 }), /velocity is -1/);
});

test.run();
