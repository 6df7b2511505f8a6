import { slantStackCorrelation } from "@ewald/angles";
import { createField, createGrid, padField } from "@ewald/grid";
import { createSolver } from "@ewald/helmholtz";
import { relativeError } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { timeLagFilter, velocityExtensionFilter } from "../src/index.ts";
import { backend, dot } from "./reference.ts";

// Diving waves through a lens and reflections from a step, both missing from a smooth start.
const grid = createGrid({ nx: 110, nz: 50, dx: 60 });
const frequency = 5;
const smooth = (z) => 2000 + 0.3 * z;
const start = createField(grid, (_, z) => smooth(z));
const truth = createField(
  grid,
  (x, z) => smooth(z) + 100 * Math.exp(-((x - 3300) ** 2 + (z - 900) ** 2) / 3e5) + (z > 2000 ? 400 : 0),
);
const line = (count, spacing) => Array.from({ length: count }, (_, i) => ({ x: 120 + i * spacing, z: 30 }));

const solver = createSolver({ backend, grid, velocityRange: [2000, 3300], shots: 8, blocks: 2 });
const [source, adjoint] = solver.blocks;
const receivers = solver.locate(Array(8).fill(line(53, 120)));
const [observed, predicted] = [truth, start].map(({ data }) => {
  solver.factor({ grid, velocity: data }, { frequency });
  return solver.sample(receivers, solver.solveSources(line(8, 900)));
});
solver.solvePoints(
  receivers,
  predicted.map((shot, s) => shot.map((value, i) => (value - observed[s][i]) * (i % 2 ? -1 : 1))),
  adjoint,
);

const velocity = padField(start, solver.padding);
const nodes = velocity.data.length;
const common = { backend, velocity, frequency };
const conventional = velocity.data.map((_, node) => {
  const [u, v] = [source, adjoint].map(({ data, width }) => data.subarray(2 * width * node, 2 * width * (node + 1)));
  return u.reduce((sum, value, i) => sum + value * v[i] * (i < source.width ? 1 : -1), 0);
});
const inModel = velocity.data.map((_, node) => {
  const [ix, iz] = [
    Math.floor(node / velocity.grid.nz) - solver.padding.left,
    (node % velocity.grid.nz) - solver.padding.top,
  ];
  return Number(ix >= 0 && ix < grid.nx && iz >= 0 && iz < grid.nz);
});
const crop = (field) => field.filter((_, node) => inModel[node]);

function threeWays(scatteringAngle, wavelengths = 3) {
  const output = new Float32Array(2 * nodes);
  slantStackCorrelation({ ...common, window: { wavelengths }, bands: [{ scatteringAngle }] })({
    source,
    adjoint,
    output,
  });
  const filtered = [velocityExtensionFilter, timeLagFilter].map((create) =>
    create({ ...common, scatteringAngle })(conventional),
  );
  return [...filtered, output.subarray(0, nodes)].map(crop);
}

test("the full band of each filter gives the conventional gradient to 1%", () => {
  for (const result of threeWays([0, 180])) assert.ok(relativeError(result, crop(conventional)) < 0.01);
});

// A band-pass must stop transmission that is much stronger than what it keeps, which takes a wider window.
for (const [band, wavelengths] of [
  [[0, 30], 3],
  [[0, 60], 3],
  [[0, 120], 3],
  [[90, 180], 3],
  [[30, 90], 4],
] as const)
  test(`for Θ in [${band}] the extensions agree to 10%, and a slant stack of ${wavelengths} wavelengths correlates with them above 0.9`, () => {
    const [byVelocity, byLag, byStack] = threeWays(band, wavelengths);
    const error = relativeError(byLag, byVelocity);
    assert.ok(error < 0.1, `${error}`);
    for (const other of [byVelocity, byLag]) {
      const correlation = dot(byStack, other) / Math.sqrt(dot(byStack, byStack) * dot(other, other));
      assert.ok(correlation > 0.9, `${correlation}`);
    }
  });

test.run();
