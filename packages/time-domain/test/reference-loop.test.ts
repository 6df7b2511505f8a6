import { createGrid } from "@ewald/grid";
import { allocate } from "@ewald/kernel";
import { relativeError, seededRandom } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { indexOf } from "../src/domain.ts";
import { stencils } from "../src/finite-difference/stencils.ts";
import { layoutOf } from "../src/layout.ts";
import { createPlan } from "../src/plan.ts";
import { lineFilterKernel } from "../src/pseudo-spectral/line-filter.ts";
import { createLinePlan, linePlanSize } from "../src/pseudo-spectral/line-plan.ts";
import { createStepper } from "../src/stepper.ts";
import { backends, small, uniformModel } from "./problems.ts";

/** ρ c² ∇·(∇p/ρ) at a node, term by term. */
function acceleration({ grid, velocity, density }, { second, staggered }, p, node) {
  let sum = 0;
  for (const [gap, h] of [
    [grid.nz, grid.dx],
    [1, grid.dz],
  ]) {
    const flux = (i) =>
      (2 * staggered.reduce((slope, weight, r) => slope + weight * (p[i + (r + 1) * gap] - p[i - r * gap]), 0)) /
      (density[i] + density[i + gap]);
    if (density)
      for (const [r, weight] of staggered.entries())
        sum += (density[node] * weight * (flux(node + r * gap) - flux(node - (r + 1) * gap))) / h ** 2;
    else
      for (let r = 1 - second.length; r < second.length; r++) sum += (second[Math.abs(r)] * p[node + r * gap]) / h ** 2;
  }
  return velocity[node] ** 2 * sum;
}

/** A wave at rest that is computed everywhere. */
function wholeWave(stepper, domain) {
  const wave = stepper.start("source");
  for (let strip = 0; strip < domain.strips; strip++) wave.region.set([0, domain.x.nodes], 2 * strip);
  return wave;
}

for (const backend of backends) {
  test(`two steps on ${backend.name} are those of a plain loop, on any grid`, () =>
    fc.assert(
      fc.property(
        fc.integer({ min: 33, max: 150 }),
        fc.integer({ min: 33, max: 70 }),
        fc.constantFrom(4, 8),
        fc.boolean(),
        (nx, nz, order, variable) => {
          const random = seededRandom(nx * nz);
          const grid = createGrid({ nx, nz, dx: 10, dz: 7 });
          const field = (mean) => Float32Array.from({ length: nx * nz }, () => mean * (1 + 0.3 * random()));
          const model = { grid, velocity: field(2000), density: variable ? field(1500) : undefined };
          const shot = { source: { x: 0, z: 0 }, receivers: [{ x: 0, z: 0 }] };
          const plan = createPlan(
            { grid, time: small.settings.time, order, step: 0.001 },
            backend,
            model,
            shot,
            small.wavelet,
          );
          const { domain } = plan;
          const stepper = createStepper(backend, plan, allocate(backend, layoutOf(plan)).arrays);
          const wave = wholeWave(stepper, domain);
          const place = (node) => indexOf(domain, domain.x.start + Math.floor(node / nz), domain.z.start + (node % nz));
          let [before, now] = [field(1), field(1)];
          for (let node = 0; node < nx * nz; node++)
            [wave.previous[place(node)], wave.current[place(node)]] = [before[node], now[node]];
          stepper.propagator.advance(wave, 2, {
            inputs: stepper.nothing,
            outputs: stepper.nothing,
            sample: 0,
            direction: 1,
          });

          for (let step = 0; step < 2; step++)
            [before, now] = [
              now,
              now.map((p, node) => 2 * p - before[node] + 1e-6 * acceleration(model, stencils[order], now, node)),
            ];
          const clear = (index, nodes) => index >= 15 && index < nodes - 15;
          const inside = [...now.keys()].filter((node) => clear(Math.floor(node / nz), nx) && clear(node % nz, nz));
          assert.ok(
            relativeError(
              inside.map((node) => wave.current[place(node)]),
              inside.map((node) => now[node]),
            ) < 1e-5,
          );
        },
      ),
      { seed: 1, numRuns: 12 },
    ));

  test(`a run of steps in several tiles on ${backend.name} is the same as single steps, in the boundaries too`, () => {
    // So deep a grid is cut into tiles of a few dozen columns.
    const grid = createGrid({ nx: 70, nz: 5000, dx: 10 });
    const shot = { source: { x: 333, z: 24 }, receivers: [{ x: 0, z: 24 }] };
    for (const density of [undefined, 2000]) {
      const settings = { grid, time: small.settings.time, freeSurface: true, step: 0.002 };
      const plan = createPlan(settings, backend, uniformModel(grid, 2000, density), shot, small.wavelet);
      const stepper = createStepper(backend, plan, allocate(backend, layoutOf(plan)).arrays);
      const [together, singly] = [[7], [1, 1, 1, 1, 1, 1, 1]].map((runs) => {
        const wave = wholeWave(stepper, plan.domain);
        const random = seededRandom(3);
        for (let ix = 0; ix < plan.domain.x.nodes; ix++)
          for (let iz = 5; iz < 40; iz++) wave.current[indexOf(plan.domain, ix, iz)] = random();
        stepper.source.traces.fill(100);
        for (const steps of runs)
          stepper.propagator.advance(wave, steps, {
            inputs: stepper.source,
            outputs: stepper.nothing,
            sample: 0,
            direction: 1,
          });
        return wave.current.slice();
      });
      assert.ok(relativeError(together, singly) < 1e-5);
    }
  });

  test(`the Fourier derivatives on ${backend.name} are exact for every radix`, () => {
    for (const length of [32, 64, 96, 160, 480]) {
      const { line, tables } = allocate(backend, {
        line: 2 * length * backend.lanes,
        tables: linePlanSize(length),
      }).arrays;
      const plan = createLinePlan(length, 1, tables);
      const wave = (derivative, shift) =>
        line.map((_, i) => {
          const k = (2 * Math.PI * (length / 2 - 1 - ((i % (2 * backend.lanes)) % 15))) / length;
          return (
            k ** derivative *
            Math.sin(k * (Math.floor(i / (2 * backend.lanes)) + shift) + 1 + (derivative * Math.PI) / 2)
          );
        });
      for (const [name, derivative, shift] of [
        ["second", 2, 0],
        ["toFace", 1, 0.5],
        ["toNode", 1, -0.5],
      ]) {
        line.set(wave(0, 0));
        backend.compile(lineFilterKernel)({ ...plan, line, symbol: plan.symbols[name] });
        assert.ok(relativeError(line, wave(derivative, shift)) < 1e-5, `${name} of ${length}`);
      }
    }
  });
}

test.run();
