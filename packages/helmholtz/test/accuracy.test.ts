import { analyticGreens } from "@ewald/acquisition";
import { createField, createGrid } from "@ewald/grid";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../src/index.ts";
import { backend, backends, uniform, velocityRange } from "./common.ts";

const distance = (a, b) => Math.hypot(a.x - b.x, a.z - b.z);
const fan = (source, radius) =>
  [0, 11, 22.5, 33, 45, 60, 75, 90].map((degrees) => ({
    x: source.x + radius * Math.cos((degrees * Math.PI) / 180),
    z: source.z + radius * Math.sin((degrees * Math.PI) / 180),
  }));

/** The largest errors of the solver against `exact` at the receivers: in all, and in radians of phase. */
function errors({ model, frequency, source, receivers, exact, ...options }) {
  const solver = createSolver({ backend, grid: model.grid, velocityRange, ...options });
  solver.factor(model, frequency);
  solver.solveSources([source]);
  const [values] = solver.sample(solver.locate([receivers]));
  const ratios = receivers.map((receiver, i) => {
    const [re, im] = exact?.(receiver) ?? analyticGreens(distance(source, receiver), model.velocity[0], frequency);
    const [a, b, power] = [values[2 * i], values[2 * i + 1], re * re + im * im];
    return [(a * re + b * im) / power, (b * re - a * im) / power];
  });
  return {
    total: Math.max(...ratios.map(([re, im]) => Math.hypot(re - 1, im))),
    phase: Math.max(...ratios.map(([re, im]) => Math.abs(Math.atan2(im, re)))),
  };
}

const below = (value, limit) => assert.ok(value < limit, `${value} is not below ${limit}`);
const hertz = (frequency, damping = 0) => ({ frequency, damping });

test("three wavelengths out at 12 points per wavelength, on and off the grid, the error is under 0.5%", () => {
  for (const backend of backends)
    for (const [dx, dz] of [
      [10, 10],
      [10, 6],
      [4, 10],
    ])
      for (const source of [
        { x: 20, z: 30 },
        { x: 23.7, z: 34.1 },
      ]) {
        const model = uniform(createGrid({ nx: Math.ceil(420 / dx), nz: Math.ceil(420 / dz), dx, dz }), 1500);
        below(errors({ backend, model, frequency: hertz(12.5), source, receivers: fan(source, 360) }).total, 0.005);
      }
});

test("at four points per wavelength the phase velocity is within 0.02% on square cells, and 0.15% up to a ratio of 4", () => {
  const source = { x: 13, z: 17 };
  for (const [dz, limit] of [
    [10, 2e-4],
    [5, 1.5e-3],
    [2.5, 1.5e-3],
  ]) {
    const model = uniform(createGrid({ nx: 84, nz: 840 / dz, dx: 10, dz }), 1500);
    const { phase, total } = errors({ model, frequency: hertz(37.5), source, receivers: fan(source, 800) });
    below(phase / (20 * 2 * Math.PI), limit);
    if (dz === 10) below(total, 0.015);
  }
});

test("at exactly four points per wavelength, where nested boxes resonate together, the error stays under 1.5%", () => {
  const receivers = [0, 400, 900, 1300].map((x) => ({ x, z: 80 }));
  for (const backend of backends)
    for (const [nx, nz] of [
      [129, 59],
      [127, 58],
      [122, 56],
    ]) {
      const model = uniform(createGrid({ nx, nz, dx: 25 }), 1500);
      const options = { backend, velocityRange: [1500, 2196], frequency: hertz(15), source: { x: 1550, z: 80 } };
      below(errors({ ...options, model, receivers }).total, 0.015);
    }
});

test("the PML holds at grazing incidence, 40 wavelengths along the top, for slow and fast rock alike", () => {
  const source = { x: 72, z: 24 };
  const receivers = [1000, 3000, 6000, 9000, 12000].map((x) => ({ x, z: 24 }));
  for (const velocity of velocityRange) {
    const model = uniform(createGrid({ nx: 205, nz: 12, dx: 60 }), velocity);
    below(errors({ model, frequency: hertz(5), source, receivers }).total, 0.02);
  }
});

test("damping of 10/s gives the Green's function of the complex frequency, down to 10⁻²⁰", () => {
  const model = uniform(createGrid({ nx: 130, nz: 12, dx: 50 }), 1500);
  const receivers = [500, 3000, 6400].map((x) => ({ x, z: 24 }));
  for (const frequency of [5, 0])
    below(errors({ model, frequency: hertz(frequency, 10), source: { x: 72, z: 24 }, receivers }).total, 0.01);
});

test("a free surface acts as an image source of the opposite sign", () => {
  const [source, frequency] = [{ x: 33, z: 14 }, hertz(20)];
  const exact = (receiver) => {
    const [direct, ghost] = [1, -1].map((sign) =>
      analyticGreens(distance({ ...source, z: sign * source.z }, receiver), 1500, frequency),
    );
    return [direct[0] - ghost[0], direct[1] - ghost[1]];
  };
  for (const [dx, dz] of [
    [10, 10],
    [8, 10],
  ]) {
    const model = uniform(createGrid({ nx: 50, nz: 40, dx, dz }), 1500);
    below(errors({ model, frequency, source, receivers: fan(source, 300), exact, freeSurface: true }).total, 0.01);
  }
});

test("Q makes the wavenumber ω/c·(1 + i/2Q)", () => {
  const grid = createGrid({ nx: 60, nz: 60, dx: 10 });
  const [model, source] = [
    { ...uniform(grid, 1500), quality: uniform(grid, 20).velocity },
    { x: 20, z: 20 },
  ];
  const exact = () => analyticGreens(500, 1500, hertz(20, (2 * Math.PI * 20) / 40));
  below(errors({ model, frequency: hertz(20), source, receivers: fan(source, 500), exact }).total, 0.005);
});

test("a step in density alone reflects (ρ₂ − ρ₁)/(ρ₂ + ρ₁) at every angle", () => {
  const grid = createGrid({ nx: 80, nz: 60, dx: 5 });
  const model = { ...uniform(grid, 1500), density: createField(grid, (_, z) => (z < 202.5 ? 1200 : 2400)).data };
  const [source, frequency] = [{ x: 31, z: 102 }, hertz(12)];
  const exact = (receiver) => {
    const [direct, image] = [102, 303].map((z) => analyticGreens(distance({ x: 31, z }, receiver), 1500, frequency));
    return direct.map((part, i) => part + (receiver.z < 200 ? image[i] : part) / 3);
  };
  const receivers = [100, 250, 380].flatMap((x) => [20, 150, 270].map((z) => ({ x, z })));
  below(errors({ model, frequency, source, receivers, exact }).total, 0.01);
});

test.run();
