import { analyticGreens, fixedSpread, ricker } from "@ewald/acquisition";
import { createField, createGrid } from "@ewald/grid";
import { loadBackend } from "@ewald/kernel";
import { relativeError, seededRandom, sourceThreads } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { atLag, createBornOperator, imageDomainTasks } from "../src/index.ts";
import { planMemory } from "../src/operator/imaging.ts";
import { dot, modelOf, refuses } from "./helpers.ts";

const backends = new Set([(await loadBackend("auto")).name, "wasm" as const]);

function problem({ nx = 21, nz = 13, lags = 3, shots = 3, freeSurface = false, dense = false, seed = 1 }) {
  const grid = createGrid({ nx, nz, dx: 25 });
  const width = 25 * (nx - 1);
  const random = seededRandom(seed);
  const model = {
    ...modelOf(grid, (x, z) => 1800 + z + x / 5),
    density: dense ? createField(grid, (_, z) => 1500 + z).data : undefined,
  };
  const survey = fixedSpread({
    sources: { first: 7, spacing: (width - 10) / shots, count: shots, depth: 31 },
    receivers: { first: 3, spacing: width / 6, count: 6, depth: 44 },
  }).map((shot, i) => ({ ...shot, receivers: shot.receivers.slice(i % 3) }));
  const frequencies = [7, 11];
  const image = { grid, lags, data: Float32Array.from({ length: (2 * lags + 1) * nx * nz }, random) };
  const data = frequencies.map(() => ({
    values: survey.map(({ receivers }) => Float64Array.from({ length: 2 * receivers.length }, random)),
  }));
  const wavelet = ricker({ peakFrequency: 9, dt: 0.004 });
  return { options: { model, survey, frequencies, lags, freeSurface, wavelet }, image, data };
}

const flat = (data) => data.flatMap(({ values }) => values.flatMap((row) => [...row]));

for (const backend of backends) {
  test(`migration is the adjoint of Born modelling, on any grid, lags and survey (${backend})`, () =>
    fc.assert(
      fc.asyncProperty(
        fc.record({
          nx: fc.integer({ min: 13, max: 24 }),
          nz: fc.integer({ min: 9, max: 35 }),
          lags: fc.integer({ min: 0, max: 6 }),
          shots: fc.integer({ min: 1, max: 20 }),
          freeSurface: fc.boolean(),
          dense: fc.boolean(),
        }),
        async (shape) => {
          const { options, image, data } = problem(shape);
          const born = createBornOperator({ ...options, backend });
          const [modelled, given] = [flat(await born.forward(image)), flat(data)];
          const error = dot(modelled, given) - dot(image.data, (await born.adjoint(data)).data);
          assert.ok(Math.abs(error) < 1e-5 * Math.sqrt(dot(modelled, modelled) * dot(given, given)), `${error}`);
        },
      ),
      { seed: 5, numRuns: 6 },
    ));

  test(`a point at (x, h) is lit at x − h and radiates from x + h, as the analytic solution says (${backend})`, async () => {
    const grid = createGrid({ nx: 41, nz: 31, dx: 20 });
    const survey = [{ source: { x: 105, z: 50 }, receivers: [330, 710].map((x) => ({ x, z: 35 })) }];
    const image = { grid, lags: 4, data: new Float32Array(9 * 41 * 31) };
    atLag(image, 3).data[22 * 31 + 25] = 1e-8;
    const frequency = { frequency: 10, damping: 0 };
    const greens = ({ x, z }, to) => analyticGreens(Math.hypot(x - to, z - 500), 2000, frequency);
    const [a, b] = greens(survey[0].source, 440 - 60).map((part) => part * 1e-8 * (20 * Math.PI) ** 2 * 400);
    const expected = survey[0].receivers
      .map((at) => greens(at, 440 + 60))
      .flatMap(([c, d]) => [a * c - b * d, a * d + b * c]);
    const born = createBornOperator({ model: modelOf(grid, 2000), survey, frequencies: [10], lags: 4, backend });
    const error = relativeError(flat(await born.forward(image)), expected);
    assert.ok(error < 0.02, `${error}`);
  });
}

test("the results have the same bits on one thread, on two, and with memory for only one of the two", async () => {
  const { options, image, data } = problem({ shots: 150 });
  const run = async (resources) => {
    const born = createBornOperator({ ...options, ...resources });
    return [flat(await born.forward(image)), (await born.adjoint(data)).data];
  };
  const expected = await run({});
  const executor = sourceThreads(new URL("./worker.ts", import.meta.url), 2);
  try {
    const { bytes } = planMemory({ ...options, grid: image.grid, velocityRange: [1800, 2200] });
    const sizes = [];
    const watched = { ...executor, map: (task, inputs) => sizes.push(inputs.length) && executor.map(task, inputs) };
    assert.equal(await run({ executor }), expected);
    assert.equal(await run({ executor: watched, maxMemory: bytes }), expected);
    assert.equal(sizes, Array(8).fill(1));
    await refuses(() => run({ executor, maxMemory: bytes - 1 }), "memory", /needs \d+ MB.*Raise maxMemory/);
  } finally {
    await executor.close();
  }
});

test("calls that overlap do not disturb each other", async () => {
  const [{ options, data }, other] = [problem({}), problem({ seed: 2 }).data];
  const born = createBornOperator(options);
  const together = await Promise.all([born.adjoint(data), born.adjoint(other)]);
  assert.equal(together, [await born.adjoint(data), await born.adjoint(other)]);
});

test("inputs of the wrong shape are refused", async () => {
  const { options, image, data } = problem({});
  await refuses(() => createBornOperator({ ...options, lags: 11 }), "bad-option", /lags is 11.* 0 to 10/);
  await refuses(() => createBornOperator({ ...options, frequencies: [] }), "bad-option", /frequencies/);
  await refuses(() => createBornOperator({ ...options, frequencies: [90] }).forward(image), "grid-too-coarse", /90 Hz/);
  const born = createBornOperator(options);
  await refuses(() => born.forward({ ...image, lags: 2 }), "bad-option", /with 3 lags/);
  await refuses(() => born.adjoint(data.slice(1)), "bad-option", /data.length is 1/);
  await refuses(() => born.adjoint([data[0], { values: [[1, 0]] }]), "bad-option", /data\[1\].values\[0\].length is 2/);
  await refuses(() => atLag(image, 4), "bad-lag", /from -3 to 3/);
  for (const task of imageDomainTasks) assert.throws(() => task.validate({ model: options.model }));
});

test.run();
