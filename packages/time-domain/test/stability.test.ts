import { createField, createGrid } from "@ewald/grid";
import { seededRandom } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createTimeSolver, estimateTimeSolver } from "../src/index.ts";
import { backend, peak, schemes, uniformModel } from "./problems.ts";

const grid = createGrid({ nx: 14, nz: 12, dx: 10, dz: 8 });
const shot = {
  source: { x: 43, z: 51 },
  receivers: [
    { x: 130, z: 88 },
    { x: 5, z: 9 },
  ],
};
/** A spike has every frequency, zero too. */
const spike = { time: { samples: 3, dt: 0.002, start: 0 }, data: Float32Array.of(0, 1, 0) };

/** The peak of the last tenth of a record of so many of the longest automatic steps, over that of the first. */
function remainder(settings, model, steps) {
  const options = {
    backend,
    grid,
    stepError: 1,
    correlateEvery: 16,
    absorbingCells: 9,
    time: { samples: 1, dt: 1, start: 0 },
    ...settings,
  };
  const { step } = estimateTimeSolver(options, model, shot, spike);
  const { data } = createTimeSolver({ ...options, time: { samples: steps, dt: step, start: 0 } }).simulate(
    model,
    shot,
    spike,
  );
  const tenth = (index) => peak(data.filter((_, i) => Math.floor((10 * (i % steps)) / steps) === index));
  return tenth(9) / tenth(0);
}

for (const [name, scheme] of Object.entries(schemes)) {
  const steps = scheme.scheme ? 2000 : 30000;

  test(`${name} stays quiet through a record of ${steps} steps`, () => {
    for (const density of [undefined, 2000])
      for (const freeSurface of [false, true]) {
        const left = remainder({ ...scheme, freeSurface }, uniformModel(grid, 3000, density), steps);
        assert.ok(left < (scheme.scheme ? 0.1 : 0.01), `${left}`);
      }
  });

  test(`${name} is stable at the automatic step with air over water over rock`, () => {
    const layers = (air, water, rock) => createField(grid, (_, z) => (z < 20 ? air : z < 60 ? water : rock)).data;
    const left = remainder(scheme, { grid, velocity: layers(340, 1500, 2000), density: layers(1.2, 1000, 2600) }, 2000);
    assert.ok(left < 0.5, `${left}`);
  });

  test(`${name} is stable at the automatic step in any jumble of densities`, () =>
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(2, 30), fc.boolean(), (seed, contrast, freeSurface) => {
        const random = seededRandom(seed);
        const jumble = (mean, spread) => createField(grid, () => mean * spread ** random()).data;
        const model = { grid, velocity: jumble(2500, 1.5), density: jumble(1000, contrast) };
        assert.ok(remainder({ ...scheme, freeSurface }, model, 1000) < 2);
      }),
      { seed: 1, numRuns: 4, endOnFailure: true },
    ));
}

test("fitted weights stay quiet in thin layers through a long record", () => {
  for (const density of [undefined, 2000]) {
    const left = remainder({ fitted: true, absorbingCells: 8 }, uniformModel(grid, 3000, density), 30000);
    assert.ok(left < 0.01, `${left}`);
  }
});

test("the longest step, which corrected dispersion takes, is stable in every scheme and boundary", () => {
  const topography = [
    { x: 0, z: 0.5 },
    { x: 70, z: 23.9 },
    { x: 130, z: 7 },
  ];
  const land = { topography, sourceKind: "pressure", receiverKind: "pressure" };
  const quality = createField(grid, 20).data;
  for (const scheme of [{ order: 4 }, { order: 8 }, { fitted: true }])
    for (const boundary of [{}, { freeSurface: true }, land])
      for (const model of [
        uniformModel(grid, 3002),
        uniformModel(grid, 3002, 2000),
        { ...uniformModel(grid, 3002), quality },
      ]) {
        const settings = { ...scheme, ...boundary, absorbingCells: 8, maxVelocity: 3000, maxFrequency: 0.5 };
        const left = remainder({ ...settings, correctDispersion: true }, model, 4000);
        assert.ok(left < 0.01, `${left}`);
      }
});

test("that step is 99% of the stable one, and the same for every model that is no faster", () => {
  const options = {
    grid,
    time: { samples: 9, dt: 0.01, start: 0 },
    maxVelocity: 3000,
    maxFrequency: 1,
    correctDispersion: true,
  };
  const stepAt = (velocity, step) =>
    estimateTimeSolver({ ...options, step }, uniformModel(grid, velocity), shot, spike).step;
  const longest = stepAt(3000);
  assert.is(stepAt(2000), longest);
  assert.is(stepAt(3000, 1.008 * longest), 1.008 * longest);
  assert.throws(() => stepAt(3000, 1.011 * longest), /unstable/);
});

test.run();
