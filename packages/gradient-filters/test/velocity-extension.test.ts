import { createField, createGrid } from "@ewald/grid";
import { relativeError } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { frequencyScalingFilter, velocityExtensionFilter } from "../src/index.ts";
import { backend, backends, dot, extensionByFft, grid, lowPassByFft, noise, velocity } from "./reference.ts";

const gradient = noise(grid, 1);
const filter = (scatteringAngle, options = {}) =>
  velocityExtensionFilter({ backend, velocity, frequency: 6, scatteringAngle, ...options });
const below = (value, limit) => assert.ok(value < limit, `${value} is not under ${limit}`);

for (const symmetric of [false, true])
  test(`the ${symmetric ? "symmetric" : "printed"} form equals its formula by FFT on each back end`, () => {
    const expected = extensionByFft(velocity, gradient, { frequency: 6, angle: 70, references: 4, symmetric });
    for (const backend of backends)
      below(relativeError(filter([0, 70], { backend, references: 4, symmetric })(gradient), expected), 3e-3);
  });

test("a constant velocity gives the stationary filter, also with a cutoff beyond the Nyquist wavenumber", () => {
  for (const frequency of [3, 11]) {
    const actual = frequencyScalingFilter({ backend, velocity: createField(grid, 2000), frequency })(gradient);
    below(relativeError(actual, lowPassByFft(grid, gradient, (4 * Math.PI * frequency) / 2000)), 5e-3);
  }
  below(relativeError(frequencyScalingFilter({ backend, velocity, frequency: 100 })(gradient), gradient), 1e-5);
});

test("a band of one degree does not wrap around: a spike spreads as in an unbounded medium", () => {
  const wide = createGrid({ nx: 90, nz: 20, dx: 400 });
  const spike = new Float32Array(90 * 20).fill(1, 0, 1);
  const actual = filter([0, 1], { velocity: createField(wide, 3000) })(spike);
  const cutoff = ((4 * Math.PI * 6) / 3000) * Math.sin(Math.PI / 360);
  below(relativeError(actual, lowPassByFft({ ...wide }, spike, cutoff, 1024)), 0.01);
});

test("the full band is the identity, and returns a copy", () => {
  const result = filter([0, 180])(gradient);
  assert.equal(result, gradient);
  assert.is.not(result, gradient);
});

test("low-, band- and high-pass sum to the identity, on any grid", () => {
  const side = fc.integer({ min: 1, max: 40 });
  const angle = fc.double({ min: 0.01, max: 89, noNaN: true });
  const property = fc.property(side, side, angle, angle, fc.boolean(), (nx, nz, low, width, symmetric) => {
    const grid = createGrid({ nx, nz, dx: 40 });
    const velocity = { grid, data: noise(grid, 2).map((r) => 3000 + 1400 * r) };
    const gradient = noise(grid, 3);
    const parts = [
      [0, low],
      [low, low + width],
      [low + width, 180],
    ].map((band) => filter(band, { velocity, symmetric })(gradient));
    below(
      relativeError(
        gradient.map((_, i) => parts[0][i] + parts[1][i] + parts[2][i]),
        gradient,
      ),
      1e-6,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("the symmetric form is symmetric and positive, as a low-, band- and high-pass", () => {
  const other = noise(grid, 4);
  for (const band of [
    [0, 20],
    [30, 90],
    [100, 180],
  ]) {
    const apply = filter(band, { symmetric: true });
    const [left, right] = [dot(apply(gradient), other), dot(gradient, apply(other))];
    below(Math.abs(left - right), 1e-6 * dot(gradient, gradient));
    // Power iteration on I − F finds the least eigenvalue of F.
    let vector = other;
    for (let i = 0; i < 50; i++) vector = apply(vector).map((value, node) => vector[node] - value);
    below(-dot(apply(vector), vector) / dot(vector, vector), 1e-4);
  }
});

test("the default number of references is within 5% of very many", () => {
  for (const angle of [10, 60, 120])
    below(relativeError(filter([0, angle])(gradient), filter([0, angle], { references: 100 })(gradient)), 0.05);
});

test("a filter is not disturbed by other filters, their NaNs, or later changes to its velocity", () => {
  for (const backend of backends)
    for (const symmetric of [false, true]) {
      const own = { grid, data: velocity.data.slice() };
      const apply = filter([0, 50], { backend, velocity: own, symmetric });
      const first = apply(gradient);
      own.data.fill(9000);
      filter([0, 150], { backend })(gradient.map(() => Number.NaN));
      assert.equal(apply(gradient), first);
    }
});

test("bad options and gradients are refused by name", () => {
  for (const band of [
    [60, 30],
    [-1, 30],
    [0, 181],
    [30, 30],
    [0, Number.NaN],
  ])
    assert.throws(() => filter(band), /scattering angles are/);
  assert.throws(() => filter([0, 30], { frequency: 0 }), /frequency is 0/);
  assert.throws(() => filter([0, 30], { references: 2.5 }), /references is 2.5/);
  assert.throws(() => filter([0, 30], { edge: 0 }), /edge is 0/);
  assert.throws(() => filter([0, 30], { velocity: createField(grid, 0) }), /velocity of 0/);
  assert.throws(() => filter([0, 30])(new Float32Array(7)), /7 values.*45 × 35/);
});

test.run();
