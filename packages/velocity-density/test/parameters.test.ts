import { ricker } from "@ewald/acquisition";
import { createField, createGrid, isInputError } from "@ewald/grid";
import { simulateSurvey } from "@ewald/inversion";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { crosstalk, gardnerDensity, radiationPattern } from "../src/index.ts";

const grid = createGrid({ nx: 61, nz: 61, dx: 20 });
const uniform = { grid, velocity: createField(grid, 2000).data, density: createField(grid, 2000).data };

test("a small scatterer radiates as the patterns say, and alike for both parameters in back-scattering", async () => {
  const angles = [0, 45, 90, 135, 170];
  const at = (angle) => ({
    x: 600 + 500 * Math.cos((angle * Math.PI) / 180),
    z: 600 + 500 * Math.sin((angle * Math.PI) / 180),
  });
  const survey = [{ source: at(180), receivers: angles.map(at) }];
  const problem = {
    survey,
    wavelet: ricker({ peakFrequency: 5, dt: 0.01 }),
    time: { samples: 130, dt: 0.01, start: 0 },
  };
  const traces = async (model) => (await simulateSurvey({ ...problem, model }).recording()).gather(0).data;
  const scattered = async (parameter) => {
    const changed = (factor) =>
      traces({ ...uniform, [parameter]: uniform[parameter].with(30 * 61 + 30, 2000 * factor) });
    const [more, less] = [await changed(1.02), await changed(0.98)];
    const wave = more.map((value, i) => value - less[i]);
    return angles.map((_, r) => Math.hypot(...wave.subarray(130 * r, 130 * (r + 1))));
  };
  const amplitudes = { velocity: await scattered("velocity"), density: await scattered("density") };
  for (const [parameter, found] of Object.entries(amplitudes))
    for (const [r, angle] of angles.entries()) {
      const share = found[r] / amplitudes.velocity[2];
      assert.ok(Math.abs(share - radiationPattern(parameter, angle)) < 0.07, `${parameter} at ${angle}°: ${share}`);
    }
});

test("Gardner's density is water's in the sea, and rock's in a slow layer under rock", () => {
  const velocity = Float32Array.of(1500, 1500, 2500, 1500, 1500, 4096, 4096, 4096);
  const density = gardnerDensity({ grid: createGrid({ nx: 2, nz: 4, dx: 10 }), velocity });
  assert.equal([...density].map(Math.round), [1000, 1000, 2192, 1929, 1000, 2480, 2480, 2480]);
});

test("crosstalk is the update in the other parameter's anomaly over that in its own, whatever its sign", () => {
  const anomalies = {
    velocity: { center: { x: 300, z: 600 }, radius: 100 },
    density: { center: { x: 900, z: 600 }, radius: 60 },
  };
  const density = createField(grid, (x, z) => (x > 600 ? 2200 : z > 600 ? 2050 : 1950)).data;
  const models = { start: uniform, result: { ...uniform, density } };
  assert.equal(crosstalk("density", models, anomalies), { leaked: 50, recovered: 200, ratio: 0.25 });
  const outside = { ...anomalies, density: { center: { x: -500, z: 0 }, radius: 60 } };
  assert.throws(() => crosstalk("density", models, outside), isInputError);
  assert.throws(
    () => crosstalk("density", { ...models, start: { ...uniform, density: undefined } }, anomalies),
    isInputError,
  );
});

test.run();
