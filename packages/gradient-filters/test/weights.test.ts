import { createField, createGrid } from "@ewald/grid";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gaussianFilter, illuminationWeights, maskAbove, maskBelow, waterDepths } from "../src/index.ts";
import { dot, grid, noise } from "./reference.ts";

const small = createGrid({ nx: 2, nz: 5, dx: 10 });
const rounded = (values) => Array.from(values, (value: number) => Number(value.toFixed(3)));

test("the Gaussian filter is symmetric and has the widths asked for", () => {
  const filter = gaussianFilter({ grid, sigmaX: 200, sigmaZ: 100 });
  const [a, b] = [noise(grid, 1), noise(grid, 2)];
  assert.ok(Math.abs(dot(filter(a), b) - dot(a, filter(b))) < 1e-5);
  const bell = filter(createField(grid, (x, z) => Number(x === 1100 && z === 680)).data);
  const width = (distance) => Math.sqrt(dot(bell, createField(grid, (x, z) => distance(x, z) ** 2).data));
  assert.equal([width((x) => x - 1100), width((_, z) => z - 680)].map(Math.round), [200, 100]);
  assert.throws(() => gaussianFilter({ grid, sigmaX: -1, sigmaZ: 0 }), /sigmaX is -1/);
});

test("illumination weights are its stabilised inverse, whatever its scale", () => {
  for (const scale of [1e-30, 1, 1e30])
    assert.equal(
      rounded(illuminationWeights(Float32Array.of(0, 0.4 * scale, scale), { stabilizer: 0.1 })),
      [10, 2, 0.909],
    );
  assert.equal(rounded(illuminationWeights(new Float32Array(2))), [1, 1]);
  assert.throws(() => illuminationWeights(Float32Array.of(1, Number.NaN)), /node 1 is NaN/);
  assert.throws(() => illuminationWeights(Float32Array.of(1), { stabilizer: 0 }), /stabilizer is 0/);
});

test("a mask is zero beyond its depth and tapers on the side that it keeps", () => {
  assert.equal(rounded(maskAbove(small, [0, 15])), [1, 1, 1, 1, 1, 0, 0, 1, 1, 1]);
  assert.equal(rounded(maskAbove(small, 10, 20)).slice(0, 5), [0, 0, 0.5, 1, 1]);
  assert.equal(rounded(maskBelow({ ...small, z0: 100 }, 130, 20)).slice(0, 5), [1, 1, 0.5, 0, 0]);
  assert.throws(() => maskAbove(small, [1, 2, 3]), /3 depths.*2 columns/);
  assert.throws(() => maskBelow(small, 10, -5), /taper is -5/);
});

test("the water ends at a dipping sea floor, also under a thermocline, and the mask covers just the water", () => {
  const wet = (x, z) => z < 100 + 0.2 * x;
  const velocity = createField(grid, (x, z) => (wet(x, z) ? 1520 - 0.05 * z : 1600 + z));
  assert.equal(maskAbove(grid, waterDepths(velocity)), createField(grid, (x, z) => Number(!wet(x, z))).data);
});

test("soft mud under deep water is not water", () => {
  assert.is(waterDepths(createField(grid, (_, z) => (z < 1000 ? 1500 : 1530)))[0], 980);
});

test("land, a gradient from 1500 m/s and a constant model have no water", () => {
  for (const fill of [
    (_, z) => (z < 200 ? 2000 : 3000),
    (_, z) => (z < 200 ? 800 : 3000),
    (_, z) => 1500 + 0.4 * z,
    1500,
  ])
    assert.equal(waterDepths(createField(grid, fill)), new Float32Array(grid.nx));
});

test.run();
