import { availableParallelism } from "node:os";
import { mapRecording, preprocess } from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import { resampleModel } from "@ewald/grid";
import { sourceThreads } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProblem, estimatePlan, observedAt } from "../src/index.ts";
import { record, start } from "./time-domain-problem.ts";

const data = await record();
const threads = sourceThreads(new URL("../src/worker.ts", import.meta.url), 2);
const onTwoCores = availableParallelism() >= 2 ? test : test.skip;
test.after(() => threads.close());

const stages = [[6], [7], [6, 7, 8]].map((frequencies) => ({ frequencies, iterations: 3, spacing: 7 }));

/** Runs the stages side by side, and counts the terms that were sent whole and the bursts. */
async function run(executor, chosen, keys = {}) {
  const counts = { sent: 0, bursts: 0 };
  const counting = {
    ...executor,
    map(task, inputs) {
      if (task.name === "frequency-domain.term") counts.sent++;
      return executor.map(task, inputs);
    },
    ...(executor.burst && {
      burst(task, inputs) {
        counts.bursts++;
        return executor.burst(task, inputs);
      },
    }),
    ...keys,
  };
  const problem = createProblem({ data, start, executor: counting });
  await problem.prepare(chosen);
  const results = await Promise.all(chosen.map((stage) => problem.run(stage)));
  await problem.dispose();
  return { ...counts, models: results.map(({ model }) => model.velocity) };
}

const { models } = await run(inlineExecutor(), stages);

onTwoCores(
  "a lone frequency is shared, even by lagging workers, and sent to busy ones, with the same bits",
  async () => {
    for (const outlook of ["ready", "lagging", "busy"]) {
      const lone = await run(threads, [stages[0]], { burstOutlook: () => outlook });
      assert.equal([lone.sent > 0, lone.bursts > 0], outlook === "busy" ? [true, false] : [false, true]);
      assert.equal(lone.models, [models[0]]);
    }
  },
);

onTwoCores("of many workers, two share a brief frequency", async () => {
  // The pool refuses a burst of more than its own two.
  const lone = await run(threads, [stages[0]], { workers: 16 });
  assert.equal([lone.sent, lone.models], [0, [models[0]]]);
});

onTwoCores("several frequencies are sent whole, and so are lone ones beside each other", async () => {
  const wide = await run(threads, [stages[2]]);
  assert.equal([wide.bursts, wide.models], [0, [models[2]]]);
  const all = await run(threads, stages);
  assert.ok(all.sent > wide.sent);
  assert.equal(all.models, models);
});

onTwoCores("the briefest terms stay on the calling thread, and their estimate says so", async () => {
  const brief = [{ frequencies: [6, 7], iterations: 2 }];
  assert.equal(await run(threads, brief), await run(inlineExecutor(), brief));
  const onCaller = (executor) =>
    estimatePlan({ data, start, executor, plan: [...brief, stages[2]] }).stages.map((stage) => stage.onCaller);
  assert.equal(
    [onCaller(threads), onCaller(inlineExecutor())],
    [
      [true, undefined],
      [undefined, undefined],
    ],
  );
});

test("a worker takes no gradient of a trial that is far worse than the last, until it is asked for", async () => {
  const gradients = async (executor) => {
    const { context } = createProblem({ data, start, executor });
    const [kind] = context.objectives;
    const stage = kind.schema.parse({ ...stages[0], source: "per-shot" });
    const [term] = await kind.terms(stage, start, context);
    const request = { parameters: ["velocity"] };
    const results = [];
    for (const factor of [1, 1, 1.4]) {
      const model = resampleModel({ ...start, velocity: start.velocity.map((value) => value * factor) }, term.grid);
      results.push((await (await term.evaluate(model, request)).gradient(request)).gradient.velocity);
    }
    await term.dispose();
    return results;
  };
  const inline = inlineExecutor();
  const taken = [];
  async function* map(task, inputs) {
    for await (const output of inline.map(task, inputs)) {
      if (task.name === "frequency-domain.term") taken.push(output.result !== undefined);
      yield output;
    }
  }
  assert.equal(await gradients({ ...inline, workersPerMachine: 1, map }), await gradients(inline));
  assert.equal(taken, [true, true, false, true]);
});

test("threads transform many samples and not few, to the bits of the calling thread", async () => {
  const long = preprocess(data, { resample: { samples: 20_000 } }).recording;
  const transformed = async (recording, executor) => {
    let maps = 0;
    const counting = { ...executor, map: (task, inputs) => ++maps && executor.map(task, inputs) };
    const problem = createProblem({ data: recording, start, executor: counting });
    await problem.prepare([stages[0]]);
    return { maps, values: observedAt(problem.context, [{ frequency: 6, damping: 0 }])[0].values };
  };
  assert.equal(await transformed(long, threads), { ...(await transformed(long, inlineExecutor())), maps: 1 });
  assert.is((await transformed(data, threads)).maps, 0);
});

test("stages that start together read the traces once for what they share", async () => {
  const reads = async (copies) => {
    let count = 0;
    const counted = mapRecording(data, (gather) => {
      count++;
      return gather;
    });
    const problem = createProblem({ data: counted, start });
    await Promise.all(Array.from({ length: copies }, () => problem.prepare([stages[2]])));
    await problem.dispose();
    return count;
  };
  assert.is(await reads(3), await reads(1));
});

test.run();
