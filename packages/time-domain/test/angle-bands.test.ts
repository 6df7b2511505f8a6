import { ricker } from "@ewald/acquisition";
import { createGrid } from "@ewald/grid";
import { relativeError } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createTimeSolver } from "../src/index.ts";
import { backend, dot, schemes, small, uniformModel } from "./problems.ts";

const parameters = ["velocity", "density"];

for (const name of ["order 8", "pseudo-spectral"]) {
  test(`with ${name}, the full band is the plain gradient and complementary bands sum to it`, () => {
    const solver = createTimeSolver({ ...small.settings, backend, ...schemes[name] });
    const forward = solver.forward(small.models.variable, small.shot, small.wavelet);
    const adjoint = (bands) => forward.adjoint(forward.gather.data, { parameters, bands });
    const { gradient, filtered } = adjoint(undefined);
    const full = adjoint({ velocity: [0, 180] });
    const [low, high] = [
      adjoint({ velocity: [0, 30], density: [0, 120] }),
      adjoint({ velocity: [30, 180], density: [120, 180] }),
    ];
    assert.is(filtered, undefined);
    for (const parameter of parameters) {
      const sum = low.filtered[parameter].map((value, i) => value + high.filtered[parameter][i]);
      for (const values of [full.filtered[parameter], low.gradient[parameter], sum])
        assert.ok(relativeError(values, gradient[parameter]) < 1e-5);
      assert.ok(relativeError(low.filtered[parameter], gradient[parameter]) > 0.1);
    }
  });

  // One arrival at the receiver, timed as if it had been scattered at the centre, on cells that are not square.
  // It is a quarter of a period late, as each leg of a path in two dimensions delays a wave by an eighth.
  const grid = createGrid({ nx: 61, nz: 81, dx: 20, dz: 15 });
  const centre = { x: 600, z: 600 };
  const at = (degrees) => ({
    x: centre.x + 500 * Math.cos((degrees * Math.PI) / 180),
    z: centre.z + 500 * Math.sin((degrees * Math.PI) / 180),
  });
  const time = { samples: 220, dt: 0.004, start: 0 };
  const arrival = ricker({ peakFrequency: 8, delay: 1.5 / 8 + 0.5 + 0.025, ...time }).data;
  const nearCentre = (values) => [29, 30, 31].flatMap((ix) => [39, 40, 41].map((iz) => values[ix * grid.nz + iz]));

  for (const angle of [0, 60, 120, 180])
    test(`with ${name}, a wave that turns by ${angle}° lands within 10° of that scattering angle`, () => {
      const shot = { source: at(200), receivers: [at(20 + angle)] };
      const solver = createTimeSolver({ backend, grid, time, ...schemes[name] });
      const forward = solver.forward(uniformModel(grid, 2000, 2000), shot, ricker({ peakFrequency: 8, dt: 0.004 }));
      const band = [Math.max(0, angle - 10), Math.min(180, angle + 10)];
      const elsewhere = angle < 90 ? [band[1], 180] : [0, band[0]];
      const { gradient, filtered } = forward.adjoint(arrival, {
        parameters,
        bands: { velocity: band, density: elsewhere },
      });
      const [velocity, density] = [nearCentre(gradient.velocity), nearCentre(gradient.density)];
      const size = (values) => Math.sqrt(dot(values, values));
      assert.ok(relativeError(nearCentre(filtered.velocity), velocity) < 0.05);
      assert.ok(size(nearCentre(filtered.density)) < 0.02 * size(velocity));
      // Velocity radiates evenly and density as sin²(Θ/2), and here both are 2000.
      const pattern = dot(density, velocity) / dot(velocity, velocity);
      assert.ok(Math.abs(pattern - Math.sin((angle * Math.PI) / 360) ** 2) < 0.12, `${pattern}`);
    });
}

test.run();
