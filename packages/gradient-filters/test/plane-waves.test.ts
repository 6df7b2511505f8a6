import { createField, createGrid } from "@ewald/grid";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { frequencyScalingFilter, gradientByAngle, timeLagFilter, velocityExtensionFilter } from "../src/index.ts";
import { backend, dot } from "./reference.ts";

const grid = createGrid({ nx: 161, nz: 161, dx: 60, x0: -4800, z0: -4800 });
const velocity = createField(grid, 2000);
const common = { backend, velocity, frequency: 6 };
const wavenumber = (2 * Math.PI * 6) / 2000;

/** Re u v for an incident wave u and the adjoint v of a wave that leaves `theta` degrees from it, under a bell. */
function pair(theta) {
  const phase = (degrees, x, z) =>
    wavenumber * (x * Math.cos((degrees * Math.PI) / 180) + z * Math.sin((degrees * Math.PI) / 180));
  return createField(
    grid,
    (x, z) => Math.cos(phase(25, x, z) - phase(25 + theta, x, z)) * Math.exp(-(x * x + z * z) / 5e6),
  ).data;
}
const passed = (filter, gradient) => dot(filter(gradient), gradient) / dot(gradient, gradient);
const near = (value, expected, tolerance) =>
  assert.ok(Math.abs(value - expected) < tolerance, `${value} is not ${expected}`);

for (const create of [velocityExtensionFilter, timeLagFilter]) {
  test(`${create.name} halves a pair of plane waves at the band's limit, so |K| = (2ω/c) sin(Θ/2)`, () => {
    for (const theta of [30, 60, 120])
      near(passed(create({ ...common, scatteringAngle: [0, theta] }), pair(theta)), 0.5, 0.02);
  });

  test(`${create.name} passes a pair inside the band and stops one outside`, () => {
    const cases = [
      [[0, 40], 20, 60],
      [[40, 100], 65, 20],
      [[40, 100], 65, 150],
      [[100, 180], 170, 65],
    ] as const;
    for (const [scatteringAngle, inside, outside] of cases) {
      const filter = create({ ...common, scatteringAngle });
      near(passed(filter, pair(inside)), 1, 0.02);
      near(passed(filter, pair(outside)), 0, 0.02);
    }
  });
}

test("frequency scaling cuts at the wavenumber of back-scattering", () => {
  near(passed(frequencyScalingFilter({ ...common, frequency: 3 }), pair(60)), 0.5, 0.02);
});

test("the gradient by angle puts a pair in its own bin", () => {
  const split = gradientByAngle({ ...common, scatteringAngles: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100] });
  for (const theta of [15, 45, 75]) {
    const energies = split(pair(theta)).map((bin) => dot(bin, bin));
    assert.is(energies.indexOf(Math.max(...energies)), Math.floor(theta / 10));
  }
});

test.run();
