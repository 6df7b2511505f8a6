import { allocate, defineKernel, loadBackend } from "@ewald/kernel";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { averagedFlow, bandRamps, bandWeight, poyntingVector, rampWeight, scatteringAngle } from "../src/index.ts";

const LANES = 16;
const layout = { a: 3 * LANES, b: 3 * LANES, flows: 4 * LANES, ramps: 8, theta: LANES, weight: LANES };
const signature = {
  a: "floats",
  b: "floats",
  flows: "floats",
  ramps: "floats",
  theta: "floats",
  weight: "floats",
  decay: "float",
};

/** `a` and `b` hold each wave's rate and the two parts of its gradient. */
const kernel = defineKernel("poynting", signature, (k, o) =>
  k.loop(0, LANES, k.lanes, (i) => {
    const [incident, scattered] = [o.a, o.b].map((wave, which) => {
      const [rate, x, z] = [0, 1, 2].map((part) => wave.load(i.add(part * LANES)));
      const memory = { x: o.flows.from(2 * which * LANES), z: o.flows.from((2 * which + 1) * LANES) };
      return averagedFlow(memory, i, poyntingVector(rate, { x, z }), o.decay);
    });
    const theta = scatteringAngle(k, incident, scattered);
    o.theta.store(i, theta);
    o.weight.store(i, rampWeight(o.ramps, 1, theta));
  }),
);

/** Makes each lane a plane wave f(t − n·x) with the slope f′, where n points `degrees(lane)` from the x axis. */
function setWave(wave, degrees, slope) {
  for (let lane = 0; lane < LANES; lane++) {
    const angle = (degrees(lane) * Math.PI) / 180;
    for (const [part, value] of [1, -Math.cos(angle), -Math.sin(angle)].entries())
      wave[part * LANES + lane] = slope * value;
  }
}

const degrees = fc.integer({ min: 0, max: 180 });

for (const backend of new Set([await loadBackend("auto"), await loadBackend("wasm")])) {
  const { arrays } = allocate(backend, layout);
  const run = (decay) => backend.compile(kernel)({ ...arrays, decay });

  test(`on ${backend.name}, two plane waves of any size and sign give their angle, weighted as bandWeight does`, () =>
    fc.assert(
      fc.property(degrees, degrees, degrees, fc.constantFrom(1e-6, -1, 1e6), (heading, a, b, slope) => {
        fc.pre(a !== b);
        const band = [Math.min(a, b), Math.max(a, b)];
        const turn = (lane) => [0, 180, a, b, a + 1, b - 1][lane] ?? 12 * lane - 1.5;
        arrays.ramps.set(bandRamps([[0, 180], band]));
        setWave(arrays.a, () => 2 * heading, slope);
        setWave(arrays.b, (lane) => 2 * heading + turn(lane) * (-1) ** lane, 0.3);
        run(0);
        for (const [lane, theta] of arrays.theta.entries()) {
          assert.ok(Math.abs(theta - (180 - Math.abs(180 - Math.abs(turn(lane))))) < 0.01, `${theta}`);
          assert.ok(Math.abs(arrays.weight[lane] - bandWeight(band, theta)) < 1e-4);
        }
      }),
      { seed: 1, numRuns: 200 },
    ));

  test(`on ${backend.name}, the angle lasts through an instant at which a Poynting vector vanishes`, () => {
    setWave(arrays.a, () => 90, 1);
    setWave(arrays.b, () => 220, 1);
    run(0);
    arrays.a.fill(0);
    run(0.8);
    assert.ok(Math.abs(arrays.theta[0] - 130) < 0.01);
  });

  test(`on ${backend.name}, the angle is 0° where there is no wave`, () => {
    arrays.a.fill(0);
    run(0);
    assert.ok(arrays.theta.every((theta) => Math.abs(theta) < 0.01));
  });
}

test.run();
