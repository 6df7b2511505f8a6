import { relativeError, seededRandom } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  createField,
  createGrid,
  createResampler,
  foldPadding,
  padField,
  range,
  regrid,
  resample,
  smooth,
} from "../src/index.ts";

const size = fc.integer({ min: 1, max: 14 });
const grids = fc.record({ nx: size, nz: size, dx: size, dz: size, x0: size, z0: size });
const noise = (grid, seed) => createField(grid, seededRandom(seed));
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const holds = (...args) => fc.assert(fc.property(...args), { seed: 3, numRuns: 60 });

test("resampling passes the dot-product test between any two grids", () => {
  holds(grids, grids, fc.constantFrom("linear", "cubic"), (from, to, interpolation) => {
    const { apply, adjoint } = createResampler(from, to, interpolation);
    const [a, b] = [noise(from, 1).data, noise(to, 2).data];
    return Math.abs(dot(apply(a), b) - dot(a, adjoint(b))) < 1e-4;
  });
});

test("resampling and smoothing keep a constant", () => {
  holds(grids, grids, (from, to) =>
    smooth(resample(createField(from, 7), to), { x: from.dx, z: 0 }).data.every((value) => Math.abs(value - 7) < 1e-5),
  );
});

test("a coarser grid keeps long waves and drops those that it cannot carry", () => {
  const fine = createGrid({ nx: 401, nz: 3, dx: 5 });
  const coarse = regrid(fine, 40);
  const wave = (grid, wavelength) => createField(grid, (x) => Math.cos((2 * Math.PI * x) / wavelength));
  assert.ok(relativeError(resample(wave(fine, 400), coarse).data, wave(coarse, 400).data) < 0.01);
  assert.ok(range(resample(wave(fine, 42), coarse).data.subarray(8, -8))[1] < 0.02);
});

test("regrid keeps the extent and never exceeds the spacing", () => {
  holds(grids, size, (grid, spacing) => {
    const { nx, dx } = regrid(grid, spacing);
    return dx <= spacing + 1e-9 && Math.abs((nx - 1) * dx - (grid.nx - 1) * grid.dx) < 1e-9;
  });
});

test("smoothing is its own adjoint", () => {
  holds(grids, fc.nat(200), fc.nat(20), (grid, x, z) => {
    const [a, b] = [noise(grid, 1), noise(grid, 2)];
    return Math.abs(dot(smooth(a, { x, z }).data, b.data) - dot(a.data, smooth(b, { x, z }).data)) < 1e-4;
  });
});

test("smoothing spreads a spike by the standard deviations, in metres", () => {
  const grid = createGrid({ nx: 81, nz: 81, dx: 10, dz: 4, x0: -400, z0: -160 });
  const { data } = smooth(
    createField(grid, (x, z) => Number(x === 0 && z === 0)),
    { x: 50, z: 12 },
  );
  const spread = [(x) => x * x, (_, z) => z * z].map((moment) => Math.sqrt(dot(data, createField(grid, moment).data)));
  assert.ok(relativeError(spread, [50, 12]) < 1e-3);
});

test("folding is the adjoint of padding, and returns the grid", () => {
  holds(grids, fc.record({ left: size, right: size, top: fc.nat(3), bottom: size }), (grid, padding) => {
    const a = noise(grid, 1);
    const padded = padField(a, padding);
    const b = noise(padded.grid, 2);
    const folded = foldPadding(b, padding);
    assert.equal(folded.grid, { ...grid });
    return Math.abs(dot(padded.data, b.data) - dot(a.data, folded.data)) < 1e-3;
  });
});

test.run();
