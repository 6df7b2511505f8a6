import { movingSpread } from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import { createGrid } from "@ewald/grid";
import { sourceThreads } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSurveyModelling, estimateSurveyMemory } from "../src/index.ts";
import { backends, refuses, smallProblem, uniform } from "./common.ts";

const { model, options: fixed } = smallProblem(37);
const survey = movingSpread({
  sources: { first: 0, spacing: 37, count: 37, depth: 24 },
  receivers: { first: -333, spacing: 90, count: 9, depth: 41 },
  within: [-100, 1500],
});
const options = { ...fixed, survey };
const request = {
  parameters: ["velocity", "density"],
  bands: { velocity: [0, 40], density: [120, 180] },
  illumination: true,
};

async function evaluate(executor, more = {}) {
  const modelling = await createSurveyModelling({ executor, ...options, ...more });
  const { data, adjoint } = await modelling.forward(model);
  const result = { values: data.values, ...(await adjoint(data.values, request)) };
  modelling.dispose();
  return result;
}

/** An inline executor that claims other properties, and passes each task and input through `watch`. */
function posing(properties, watch = (task) => task) {
  const inline = inlineExecutor();
  const { share, release } = inline;
  return {
    workers: 1,
    sharesMemory: true,
    share,
    release,
    map: (task, inputs) => inline.map(watch(task), inputs),
    ...properties,
  };
}

const validating = (task) => ({
  ...task,
  run(input, worker) {
    task.validate(input);
    return task.run(input, worker);
  },
});
const twice = (task) => ({
  ...task,
  async run(input, worker) {
    await task.run(input, worker);
    return task.run(input, worker);
  },
});

test("every bit is the same for any number of workers, kind of executor and memory limit, and if tasks run twice", async () => {
  for (const { name: backend } of backends) {
    const expected = await evaluate(inlineExecutor(), { backend });
    for (const workers of [2, 3, 16]) assert.equal(await evaluate(posing({ workers }, twice), { backend }), expected);
    assert.equal(await evaluate(posing({ sharesMemory: false }, validating), { backend }), expected);
    const maxMemory = estimateSurveyMemory(options) - 1;
    assert.equal(await evaluate(inlineExecutor(), { backend, maxMemory }), expected);
  }
});

test("threads give those bits too, with several frequencies at once", async () => {
  const threads = sourceThreads(new URL("./worker.ts", import.meta.url), 2);
  try {
    for (const { name: backend } of backends) {
      const all = (executor) =>
        Promise.all([4, 7].map((frequency) => evaluate(executor, { backend, frequency: { frequency, damping: 0 } })));
      assert.equal(await all(threads), await all(inlineExecutor()));
    }
  } finally {
    await threads.close();
  }
});

test("a survey whose points have been moved in place is located again", async () => {
  const moving = structuredClone(survey);
  const before = await evaluate(inlineExecutor(), { survey: moving });
  moving[20].receivers[4].z += 30;
  const after = await evaluate(inlineExecutor(), { survey: moving });
  assert.not.equal(after.values, before.values);
  assert.equal(after, await evaluate(inlineExecutor(), { survey: structuredClone(moving) }));
  moving[20].receivers[4].z = 1e5;
  assert.is(await evaluate(inlineExecutor(), { survey: moving }).catch(({ tag }) => tag), "outside-model");
});

test("an adjoint reuses the latest factorisation, and that of an earlier model is made again", async () => {
  let factorisations = 0;
  const counting = (task) => ({
    ...task,
    run(input, worker) {
      factorisations += input.jobs.filter((job) => job.up?.factor).length;
      return task.run(input, worker);
    },
  });
  const modelling = await createSurveyModelling({ executor: posing({}, counting), ...options });
  const changing = { ...model, velocity: model.velocity.slice() };
  const { data, adjoint } = await modelling.forward(changing);
  const expected = await adjoint(data.values, request);
  assert.equal(await adjoint(data.values, request), expected);
  assert.is(factorisations, 1);
  changing.velocity.fill(2000);
  const [, again] = await Promise.all([modelling.forward(changing), adjoint(data.values, request)]);
  assert.equal(again, expected);
  assert.is(factorisations, 3);
});

test("modellings in turn share one block of memory, and what was left in it does no harm", async () => {
  const blocks = new Set();
  const watching = (task) => ({
    ...task,
    run(input, worker) {
      blocks.add(input.workspace.memory.storage);
      return task.run(input, worker);
    },
  });
  const executor = posing({}, watching);
  const expected = await evaluate(executor);
  const [storage] = blocks;
  new Float32Array(storage.buffer ?? storage, 0, estimateSurveyMemory(options) / 4).fill(Number.NaN);
  assert.equal(await evaluate(executor), expected);
  assert.is(blocks.size, 1);
});

test("ten times the shots take less than twice the memory", () => {
  const grid = createGrid({ nx: 300, nz: 100, dx: 40, x0: -100 });
  const [few, many] = [48, 480].map((shots) => estimateSurveyMemory({ ...smallProblem(shots).options, grid }));
  assert.ok(many < 2 * few, `${few}, ${many}`);
});

test("zero adjoint sources give a zero gradient", async () => {
  const { data, adjoint } = await (await createSurveyModelling({ executor: inlineExecutor(), ...options })).forward(
    model,
  );
  const { gradient } = await adjoint(data.values.map((values) => values.map(() => 0)));
  assert.ok(gradient.velocity.every((value) => value === 0));
});

test("bad input is refused with its cause, and the modelling goes on working", async () => {
  const create = (more) => createSurveyModelling({ executor: inlineExecutor(), ...options, ...more });
  await refuses(() => create({ maxMemory: 1e5 }), "too-large", /needs .* MB, and the limit is 0.1 MB/);
  await refuses(() => create({ grid: { ...model.grid, nx: 20 } }), "outside-model", /outside the model/);
  await refuses(() => create({ frequency: { frequency: Number.NaN, damping: 0 } }), "bad-option", /frequency is NaN/);
  const modelling = await create();
  const { data, adjoint } = await modelling.forward(model);
  await refuses(() => modelling.forward(uniform(model.grid, Number.NaN)), "bad-cell", /NaN/);
  await refuses(() => adjoint(data.values.slice(1)), "bad-option", /37, the number of shots/);
  await refuses(() => adjoint(data.values.map((values) => values.map(() => 1 / 0))), "bad-adjoint-source", /shot 0/);
  await refuses(() => adjoint(data.values, { ...request, window: { metres: 1 } }), "bad-slant-stack", /window/);
  assert.equal({ values: data.values, ...(await adjoint(data.values, request)) }, await evaluate(inlineExecutor()));
  modelling.dispose();
  assert.match(await modelling.forward(model).catch(String), /disposed/);
});

test("a malformed task from a network is refused", async () => {
  const spoil = (task) => validating({ ...task, validate: (input) => task.validate({ ...input, batch: "first" }) });
  assert.match(await evaluate(posing({ sharesMemory: false }, spoil)).catch(String), /batch/);
});

test.run();
