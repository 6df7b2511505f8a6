import { createGrid } from "@ewald/grid";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  checkSurvey,
  describeSurvey,
  fixedSpread,
  movingSpread,
  offsetWeights,
  pointStencil,
  wavenumberCoverage,
} from "../src/index.ts";
import { assertClose, assertRefused, assertWithin, shotWith } from "./fixtures.ts";

const grid = createGrid({ nx: 101, nz: 51, dx: 10, dz: 5, x0: -100 });
const sources = { first: 0, spacing: 200, count: 4, depth: 10 };
const receivers = { first: -100, spacing: 50, count: 5, depth: 20 };
const read = (first, weights, field) => weights.reduce((sum, weight, i) => sum + weight * field(first + i), 0);

test("a point on a node has that node alone", () => {
  assert.equal(pointStencil(grid, { x: 0, z: 15 }), {
    ix: 10,
    iz: 3,
    xWeights: Float64Array.of(1),
    zWeights: Float64Array.of(1),
  });
});

test("a point between nodes reads waves of four points per wavelength to 0.2%, also under a free surface", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(-100, 900), between(0, 40), between(0, Math.PI / 2), (x, z, k) => {
    const { ix, iz, xWeights, zWeights } = pointStencil(grid, { x, z }, { freeSurface: true });
    assert.ok(iz >= 1);
    assertWithin(read(ix, xWeights, (i) => Math.cos(k * i)) - Math.cos((k * (x + 100)) / 10), -2e-3, 2e-3);
    assertWithin(read(iz, zWeights, (i) => Math.sin(k * i)) - Math.sin((k * z) / 5), -2e-3, 2e-3);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("the wide stencil reads waves of 2.5 points per wavelength to 0.5%", () => {
  for (let x = 0; x < 10; x++)
    for (const k of [0.1, 0.3, 0.5, 0.7, 0.75, 0.8].map((fraction) => fraction * Math.PI)) {
      const { ix, xWeights } = pointStencil(grid, { x, z: 0 }, { halfWidth: 8 });
      assertWithin(
        read(ix, xWeights, (i) => Math.cos(k * (i - (x + 100) / 10))),
        0.995,
        1.005,
      );
    }
});

test("a moving spread is described by its counts, extents, spacings and offsets", () => {
  assert.equal(describeSurvey(movingSpread({ sources, receivers, within: [0, 1000] })), {
    shots: 4,
    traces: 18,
    tracesPerShot: [3, 5],
    x: [0, 700],
    z: [10, 20],
    sources: { x: [0, 600], z: [10, 10], spacing: 200 },
    receivers: { x: [0, 700], z: [20, 20], spacing: 50 },
    offsets: [0, 100],
    signedOffsets: [-100, 100],
    spread: "moving",
  });
});

test("a fixed spread stays fixed when a shot loses a trace", () => {
  const [first, ...rest] = fixedSpread({ sources, receivers });
  assert.is(describeSurvey([{ ...first, receivers: first.receivers.slice(1) }, ...rest]).spread, "fixed");
});

test("points outside the model, in the air or on a free surface are refused, and those on its edge are not", () => {
  const check =
    (point, options = {}) =>
    () =>
      checkSurvey([{ source: { x: 0, z: 10 }, receivers: [point] }], grid, options);
  assertRefused(check({ x: 5e6, z: 10 }), "outside-model", /x = 0 to 5000000 m.*x = -100 to 900 m/);
  assertRefused(check({ x: 0, z: 251 }), "outside-model", /z = 0 to 250 m/);
  assertRefused(check({ x: 0, z: -20 }), "in-the-air", /z = -20 m.*elevations/);
  assertRefused(check({ x: 0, z: 0 }, { freeSurface: true }), "on-free-surface", /pressure is zero/);
  assertRefused(check({ x: Number.NaN, z: 0 }), "bad-point", /NaN/);
  assertRefused(() => checkSurvey([], grid), "no-traces", /no receivers/);
  assert.not.throws(check({ x: 900, z: 0 }));
});

test("offset weights are tapered inside their range, though not at zero offset, and grow as a power", () => {
  const survey = [shotWith([0, -1000, 1900, 2000, 4000])];
  assertClose(offsetWeights(survey, { offsets: [0, 2000], taper: 200 })[0], [1, 1, 0.5, 0, 0], 1e-12);
  assertClose(offsetWeights(survey, { offsets: [2000, Infinity], power: 0.5 })[0], [0, 0, 0, Math.SQRT2, 2], 1e-12);
  assertRefused(() => offsetWeights(survey, { offsets: [-3000, -200] }), "bad-option", /unsigned/);
});

test("in a uniform medium, coverage follows straight rays", () => {
  const row = wavenumberCoverage(
    { velocities: Array(11).fill(2000), dz: 100 },
    { frequency: 5, offsets: [0, 2000] },
  )[10];
  assertClose(row.scatteringAngles, [90, 180], 1e-9);
  assertClose(row.wavenumbers, [Math.PI / 100 / Math.SQRT2, Math.PI / 100], 1e-9);
  assert.not.ok(row.diving);
});

test("in a linear gradient, zero wavenumbers reach the depth at which the longest ray turns", () => {
  const velocities = Array.from({ length: 201 }, (_, i) => 1500 + 10 * i);
  const turning = Math.hypot(1500, 2500) - 1500;
  for (const { depth, diving, wavenumbers } of wavenumberCoverage(
    { velocities, dz: 10 },
    { frequency: 5, offsets: [0, 5000] },
  )) {
    assert.is(diving, depth < turning);
    assert.is(wavenumbers[0] < 1e-6, depth < turning);
  }
});

test.run();
