import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  builtInModel,
  checkModel,
  createField,
  createGrid,
  createModelResampler,
  isInputError,
  litError,
  range,
  regrid,
  resampleModel,
  smoothModel,
} from "../src/index.ts";

const grid = createGrid({ nx: 100, nz: 60, dx: 10, x0: 500 });

test("a grid with a spacing of zero or a fractional size is refused", () => {
  assert.throws(() => createGrid({ nx: 2, nz: 2, dx: 0 }), /dx is 0/);
  assert.throws(() => createGrid({ nx: 2.5, nz: 2, dx: 1 }), /nx is 2.5/);
});

test("a zero, negative, infinite or NaN cell is refused with its place", () => {
  for (const value of [0, -1, Number.NaN, Number.POSITIVE_INFINITY]) {
    const model = builtInModel(grid);
    model.density.fill(value, 3 * 60 + 7);
    assert.throws(
      () => checkModel(model),
      (error) => isInputError(error) && error.message.includes(`density of ${value} at cell ix = 3, iz = 7 (x = 530 m`),
    );
  }
});

test("the built-in model runs from water to fast rock", () => {
  const model = builtInModel(grid);
  checkModel(model);
  const [least, most] = range(model.velocity);
  assert.is(least, 1500);
  assert.ok(most > 4700 && most < 4900);
});

test("a model stays physical when a violent contrast is resampled", () => {
  const velocity = createField(grid, (x) => (x < 1003 ? 300 : 6000)).data;
  const [least, most] = range(resampleModel({ grid, velocity }, regrid(grid, 27)).velocity);
  assert.ok(least > 270 && most < 6601);
});

test("smoothing a model keeps its mean slowness", () => {
  const model = builtInModel(grid);
  const slowness = ({ velocity }) => velocity.reduce((sum, value) => sum + 1 / value, 0);
  assert.ok(Math.abs(slowness(smoothModel(model, { x: 200, z: 100 })) / slowness(model) - 1) < 1e-5);
});

test("the lit error ignores the sides and the deepest third", () => {
  const result = createField(grid, (x, z) => (x < 600 || x >= 1400 || z >= 400 ? 1000 : 3));
  assert.is(litError(result, createField(grid)), 3);
});

test("one model on several grids is what each alone would give", () => {
  const { grid, velocity, density } = builtInModel(createGrid({ nx: 60, nz: 30, dx: 10 }));
  const model = { grid, velocity, density, shear: velocity.map((value, i) => (i % 30 < 5 ? 0 : value / 2)) };
  const onGrid = createModelResampler(model);
  for (const target of [27, 7, 27, 40].map((spacing) => regrid(grid, spacing)))
    assert.equal(onGrid(target), resampleModel(model, target));
});

test.run();
