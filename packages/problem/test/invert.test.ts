import { range, smoothModel } from "@ewald/grid";
import { sourceThreads } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { estimatePlan, frequencyScaling, poynting, slantStack, timeLag, velocityExtension } from "../src/index.ts";
import { data, errorRatio, grid, linear, run, truth } from "./small-survey.ts";

const smooth = smoothModel(truth, { x: 200, z: 60 });
const start = { grid, velocity: smooth.velocity.map((value, i) => (i % grid.nz < 2 ? 1500 : value)) };
const plan = [
  { frequencies: [5], misfit: "unwrapped-phase", damping: 5, iterations: 2, optimizer: "conjugate-gradient" },
  { repeat: 2, stages: [{ frequencies: [5, 6], iterations: 3, smoothAfter: { x: 100, z: 30 } }] },
];
const whole = await run({ start, plan });

test("a cycle's stages run in turn, each misfit falls, and progress reaches one", () => {
  const ends = whole.steps.filter(({ type }) => type === "stage");
  assert.equal(
    ends.map(({ iteration, stop }) => `${iteration} ${stop}`),
    ["2 iterations", "3 iterations", "3 iterations"],
  );
  for (const [i, step] of whole.steps.entries())
    if (step.type === "iteration" && step.iteration > 0) assert.ok(step.misfit < whole.steps[i - 1].misfit);
  assert.ok(Math.abs(ends[2].progress - 1) < 1e-9);
});

test("resuming from a step gives the bits of the whole run", async () => {
  for (const index of [1, 3, 6, 12])
    assert.equal(
      (await run({ start, plan, resume: structuredClone(whole.steps[index].checkpoint) })).model,
      whole.model,
    );
});

test("two workers give the bits of one", async () => {
  const executor = sourceThreads(new URL("../src/worker.ts", import.meta.url), 2);
  // Coarser stages would stay on the calling thread.
  const fine = [plan[0], plan[1].stages[0]].map((stage) => ({ ...stage, spacing: 25 }));
  const { model } = await run({ start, plan: fine, executor }).finally(() => executor.close());
  assert.equal(model, (await run({ start, plan: fine })).model);
});

test("the water does not change", () => {
  assert.ok(whole.model.velocity.every((value, i) => i % grid.nz < 2 === (value === 1500)));
});

test("bounds hold", async () => {
  const bounds = { velocity: [1500, range(linear.velocity)[1]] };
  const { model } = await run({ start: linear, bounds, plan: [{ frequencies: [5], iterations: 8, maxChange: 1 }] });
  assert.equal(range(model.velocity), bounds.velocity);
});

test("each optimiser halves the misfit of a smooth start and improves the model", async () => {
  for (const [optimizer, lineSearch] of [["steepest-descent"], ["conjugate-gradient", "wolfe"], ["lbfgs"]]) {
    const stage = { frequencies: [5], iterations: 12, offsetPower: 0.5, optimizer, lineSearch };
    const { model, steps } = await run({ start, plan: [stage] });
    assert.ok(steps.at(-1).misfit < steps[0].misfit / 2, optimizer);
    assert.ok(errorRatio(model, start) < 1, optimizer);
  }
});

test("each filter, smoothing and Tikhonov's penalty make the update smoother", async () => {
  const roughness = async (keys) => {
    const { model } = await run({ start, plan: [{ frequencies: [8], iterations: 3, illumination: false, ...keys }] });
    const update = model.velocity.map((value, i) => value / start.velocity[i] - 1);
    const energy = (of) => update.reduce((sum, _, i) => sum + (i % grid.nz > 4 ? of(i) ** 2 : 0), 0);
    return energy((i) => update[i] - update[i - 1]) / energy((i) => update[i]);
  };
  const plain = await roughness({});
  const scatteringAngle = [0, 30];
  for (const keys of [
    ...[velocityExtension, timeLag, slantStack].map((filter) => ({ filter: filter({ scatteringAngle }) })),
    { filter: frequencyScaling({ frequency: 2 }) },
    { smoothGradient: { x: 100, z: 100 } },
    { regularization: { kind: "tikhonov", weight: 300 }, iterations: 10 },
  ])
    assert.ok((await roughness(keys)) < 0.7 * plain, JSON.stringify(keys));
});

test("a bad plan or setting is refused before any work", () => {
  const stage = { frequencies: [5] };
  for (const [problem, message] of [
    [{ plan: [] }, /no stages/],
    [{ plan: [stage, { ...stage, iteration: 3 }] }, /Plan entry 2: .*"iteration"/],
    [{ plan: [{ objective: "magic" }] }, /"magic" is not an objective/],
    [{ plan: [{ repeat: 1e9, stages: [stage] }] }, /the limit is 10000/],
    [{ plan: [{ ...stage, filter: poynting({ scatteringAngle: [0, 30] }) }] }, /no poynting filter/],
    [{ plan: [{ ...stage, parameters: ["density"] }] }, /the start has none/],
    [{ bounds: { velocity: [1.4, 6] } }, /runs from 1500/],
    [{ maxMemory: 1e5 }, /needs about .* and the limit is 0.000100 GB/],
  ])
    assert.throws(() => estimatePlan({ data, start, plan: [stage], ...problem }), message);
});

test.run();
