import { createField, createGrid } from "@ewald/grid";
import { allocate, loadBackend } from "@ewald/kernel";
import { relativeError, seededRandom } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bandWeight, dispersionCircle, slantStackCorrelation, slantStackScratch } from "../src/index.ts";
import { frequency, grid, nodes, planeWaves, speed } from "./plane-waves.ts";

const backends = new Set([await loadBackend("auto"), await loadBackend("wasm")]);
const [backend] = backends;
const common = { backend, velocity: createField(grid, speed), frequency };
const full = { scatteringAngle: [0, 180] } as const;
const near = (value, expected, tolerance) =>
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected}`);

function correlate(blocks, bands, options = {}) {
  const size = 2 * blocks.source.grid.nx * blocks.source.grid.nz;
  const output = new Float32Array(size * bands.length).fill(Number.NaN);
  slantStackCorrelation({ ...common, bands, ...options })({ ...blocks, output });
  return bands.map((_, b) => output.subarray(b * size, (b + 1) * size));
}

/** Σ_shots u v, laid out as a band is. */
function product({ source: { data: u, width }, adjoint: { data: v } }) {
  const count = u.length / width / 2;
  const sum = new Float64Array(2 * count);
  for (let node = 0; node < count; node++)
    for (let re = 2 * width * node, im = re + width, end = im; re < end; re++, im++) {
      sum[node] += u[re] * v[re] - u[im] * v[im];
      sum[count + node] += u[re] * v[im] + u[im] * v[re];
    }
  return sum;
}

/** The nodes whose windows lie inside the grid. */
const middle = createField(grid, (x, z) => Number(Math.abs(x) < 400 && Math.abs(z) < 400)).data;
const inside = (band) => band.filter((_, i) => middle[i % nodes]);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const pair = (theta) => ({ source: planeWaves([[[20, 1]]]), adjoint: planeWaves([[[200 + theta, 1]]]) });

function passed(blocks, bands, options = {}) {
  const whole = inside(product(blocks));
  return correlate(blocks, bands, options).map((band) => dot(inside(band), whole) / dot(whole, whole));
}

function randomBlocks(grid, width, seed) {
  const random = seededRandom(seed);
  const block = () => ({ grid, width, data: Float32Array.from({ length: 2 * width * grid.nx * grid.nz }, random) });
  return { source: block(), adjoint: block() };
}

test("blocks that are correlated together get the bits that each gets alone", () => {
  const bands = [{ scatteringAngle: [0, 30] }, { scatteringAngle: [120, 180] }];
  const each = [1, 2, 3].map((seed) => randomBlocks(grid, 16, seed));
  const joined = (side) => ({ grid, width: 16, data: Float32Array.from(each.flatMap((one) => [...one[side].data])) });
  const output = new Float32Array(3 * 4 * nodes).fill(Number.NaN);
  const together = slantStackCorrelation({ ...common, bands });
  const blocks = { source: joined("source"), adjoint: joined("adjoint"), output };
  together({ ...blocks, count: 3 });
  assert.equal(
    relativeError(
      output,
      each.flatMap((one) => correlate(one, bands).flatMap((band) => [...band])),
    ),
    0,
  );
  assert.throws(() => together({ ...blocks, count: 4 }), /source block has/);
});

test("a region gets the pairs that the whole grid gives it, and the nodes outside it get none", () => {
  const band = [{ scatteringAngle: [0, 60] }];
  const within = { columns: [5, grid.nx - 9], rows: [7, grid.nz - 4] };
  const [whole] = correlate(pair(40), band);
  const [part] = correlate(pair(40), band, { within });
  assert.ok(relativeError(inside(part), inside(whole)) < 0.03);
  const holds = (index, [first, end]) => index >= first && index < end;
  const wanted = (node) => holds(Math.floor(node / grid.nz), within.columns) && holds(node % grid.nz, within.rows);
  assert.ok(part.subarray(0, nodes).every((value, node) => wanted(node) === (value !== 0)));
  assert.throws(() => correlate(pair(40), band, { within: { ...within, rows: [0, grid.nz + 1] } }), /region/);
});

test("with every node a centre it is the plain double sum over stacks, on each back end", () => {
  const blocks = randomBlocks(grid, 16, 1);
  const [ix, iz, angles, band] = [20, 31, 40, [20, 100]] as const;
  const window = { metres: 1500 };
  const circle = (wavefield, shot) => {
    const point = { x: grid.x0 + ix * grid.dx, z: grid.z0 + iz * grid.dz };
    return dispersionCircle({
      wavefield,
      shot,
      point,
      frequency: 1500 / 280,
      velocity: speed,
      window,
      angles: 2 * angles,
    });
  };
  const weight = (bin) => {
    const thetas = Array.from({ length: 75 }, (_, i) => (360 / angles) * (bin + (i + 0.5) / 75 - 0.5));
    return thetas.reduce((sum, theta) => sum + bandWeight(band, 180 - Math.abs(180 - Math.abs(theta))), 0) / 75;
  };
  const weights = Array.from({ length: angles }, (_, bin) => weight(bin));
  const expected = [0, 0];
  for (let shot = 0; shot < 16; shot++) {
    const [u, v] = [circle(blocks.source, shot), circle(blocks.adjoint, shot)];
    for (let j = 1; j < 2 * angles; j += 2)
      for (const [bin, weight] of weights.entries()) {
        const l = (j + angles + 2 * bin) % (2 * angles);
        expected[0] += weight * (u.real[j] * v.real[l] - u.imaginary[j] * v.imaginary[l]);
        expected[1] += weight * (u.real[j] * v.imaginary[l] + u.imaginary[j] * v.real[l]);
      }
  }
  // The scale at which the stacks of a plane wave sum to it.
  const lobe = dispersionCircle({
    wavefield: planeWaves([[[0, 1]]]),
    point: { x: 0, z: 0 },
    frequency,
    velocity: speed,
    window: { wavelengths: 1500 / 280 },
    angles,
  });
  const scale = lobe.real.reduce((sum, value) => sum + value) ** -2;
  for (const backend of backends) {
    const output = new Float32Array(2 * nodes);
    const options = {
      ...common,
      backend,
      frequency: 1500 / 280,
      window,
      spacing: 0,
      bands: [{ scatteringAngle: band }],
    };
    slantStackCorrelation(options)({ ...blocks, output, columns: [ix, ix + 1] });
    const actual = [0, nodes].map((part) => output[part + ix * grid.nz + iz]);
    near(
      relativeError(
        actual,
        expected.map((value) => scale * value),
      ),
      0,
      0.01,
    );
  }
});

test("the stacks alone rebuild the product of two plane waves: to 1% from close centres, and to 3% by default", () => {
  for (const theta of [0, 70, 180])
    for (const [window, spacing, tolerance] of [
      [{ wavelengths: 3 }, 0.2, 0.01],
      [{ metres: 250 }, 0.25, 0.01],
      [{ wavelengths: 1.5 }, 0.25, 0.01],
      [undefined, undefined, 0.03],
    ] as const) {
      const blocks = pair(theta);
      const [stacked] = correlate(blocks, [{ ...full, remainder: false }], { window, spacing });
      near(relativeError(inside(stacked), inside(product(blocks))), 0, tolerance);
    }
});

test("a pair at a known Θ passes inside the band, is halved at its limit, and is stopped outside", () => {
  const bands = [
    [0, 60],
    [60, 180],
    [50, 130],
  ].map((scatteringAngle) => ({ scatteringAngle }));
  const cases = [
    [10, [1, 0, 0]],
    [-10, [1, 0, 0]],
    [60, [0.5, 0.5]],
    [175, [0, 1, 0]],
  ] as const;
  for (const backend of backends)
    for (const [theta, expected] of cases) {
      const actual = passed(pair(theta), bands, { backend });
      for (const [b, value] of expected.entries()) near(actual[b], value, 0.03);
    }
  near(passed(pair(90), bands)[2], 1, 0.05);
});

test("of two waves that cross a third, each band keeps its own", () => {
  const source = planeWaves([[], [[20, 1]]]);
  const bands = [
    [0, 80],
    [80, 180],
  ].map((scatteringAngle) => ({ scatteringAngle }));
  const split = correlate(
    {
      source,
      adjoint: planeWaves([
        [[0, 5]],
        [
          [215, 1],
          [350, 1],
        ],
      ]),
    },
    bands,
  );
  for (const [b, degrees] of [215, 350].entries())
    near(
      relativeError(inside(split[b]), inside(product({ source, adjoint: planeWaves([[], [[degrees, 1]]]) }))),
      0,
      0.05,
    );
});

test("the density pattern is sin²(Θ/2), the more nearly the better the window resolves angle", () => {
  for (const [options, tolerance] of [
    [{}, 0.05],
    [{ window: { wavelengths: 5 }, spacing: 0.2 }, 0.02],
  ] as const)
    for (const theta of [0, 60, 90, 180])
      near(
        passed(pair(theta), [{ ...full, densityPattern: true }], options)[0],
        Math.sin((theta * Math.PI) / 360) ** 2,
        tolerance,
      );
});

test("a grid much finer than the waves need, which the stacks sample sparsely, gives the same answer", () => {
  const slowly = (degrees) => planeWaves([[[degrees, 1]]], 16, 0.25);
  const blocks = { source: slowly(20), adjoint: slowly(230) };
  const [stacked] = correlate(blocks, [{ ...full, remainder: false }], {
    frequency: frequency / 4,
    window: { wavelengths: 1.3 },
  });
  near(relativeError(inside(stacked), inside(product(blocks))), 0, 0.05);
});

test("for any fields, the full band is the conventional product, bands sum to it, and columns change no bit", () => {
  const side = fc.integer({ min: 1, max: 24 });
  const limit = fc.integer({ min: 1, max: 179 });
  const property = fc.property(
    side,
    side,
    limit,
    fc.nat(),
    fc.constantFrom(...backends),
    (nx, nz, limit, seed, backend) => {
      const grid = createGrid({ nx, nz, dx: 50 });
      const velocity = createField(grid, (x, z) => 1500 + x + 2 * z);
      const blocks = randomBlocks(grid, backend.lanes * (1 + (seed % 2)), seed % 1000);
      const bands = [full, { scatteringAngle: [0, limit] }, { scatteringAngle: [limit, 180] }] as const;
      const [whole, low, high] = correlate(blocks, bands, { backend, velocity });
      near(relativeError(whole, product(blocks)), 0, 1e-5);
      near(
        relativeError(
          low.map((value, i) => value + high[i]),
          whole,
        ),
        0,
        1e-5,
      );

      const { output, scratch } = allocate(backend, {
        output: 6 * nx * nz,
        scratch: slantStackScratch(grid, blocks.source.width),
      }).arrays;
      const cut = seed % (nx + 1);
      for (const columns of [
        [cut, nx],
        [0, cut],
      ] as const)
        slantStackCorrelation({ backend, velocity, frequency, bands })({
          ...blocks,
          output,
          scratch: scratch.fill(Number.NaN),
          columns,
        });
      assert.equal([...output], [...whole, ...low, ...high]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test("options and arrays that do not fit are refused by name", () => {
  const blocks = { ...pair(0), output: new Float32Array(2 * nodes) };
  const run =
    (options, arrays = {}) =>
    () =>
      slantStackCorrelation({ ...common, bands: [full], ...options })({ ...blocks, ...arrays });
  assert.throws(run({ bands: [] }), /bands number 0/);
  assert.throws(run({ bands: [{ scatteringAngle: [90, 10] }] }), /band is \[90,10\]/);
  assert.throws(run({ window: { wavelengths: 50 } }), /50.0 wavelengths/);
  assert.throws(run({ window: { metres: -1 } }), /window is -1/);
  assert.throws(run({ spacing: 1 }), /spacing is 1/);
  assert.throws(run({ frequency: 0 }), /frequency is 0/);
  assert.throws(run({ velocity: createField({ ...grid, nx: 9 }, speed) }), /different grids/);
  assert.throws(run({}, { adjoint: planeWaves([], 32) }), /16 and 32 wide/);
  assert.throws(run({}, { output: new Float32Array(5) }), /output has 5 numbers/);
  assert.throws(run({}, { scratch: new Float32Array(5) }), /scratch has 5 numbers/);
  assert.throws(run({}, { columns: [3, 99] }), /columns are \[3,99\]/);
});

test.run();
