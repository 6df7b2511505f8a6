import { addNoise, toFrequencyData } from "@ewald/acquisition";
import { smoothModel } from "@ewald/grid";
import { relativeError, testSlow } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { data, errorRatio, linear, run, truth, wavelet } from "../../problem/test/small-survey.ts";
import { assessFit, estimatePlan, judgeModel, planInversion, simulateSurvey } from "../src/index.ts";
import { fitProfile, traveltimes } from "../src/planning/fit-profile.ts";

const planned = (planning) => planInversion({ data, start: linear, maxFrequency: 7, ...planning });
const iterations = ({ plan }) => plan.reduce((sum, stage) => sum + stage.iterations, 0);

testSlow(
  "from a poor start the fixed plan recovers the model, the conventional one does not, and the data tell which",
  async () => {
    const [ours, conventional] = [await planned(), await planned({ strategy: "conventional" })];
    assert.is(iterations(ours), iterations(conventional));
    const { model: recovered } = await run(ours);
    const { model: failed } = await run(conventional);
    assert.ok(errorRatio(recovered, linear) < 0.5, `ours ${errorRatio(recovered, linear)}`);
    assert.ok(errorRatio(failed, linear) > 0.8, `conventional ${errorRatio(failed, linear)}`);
    assert.match(
      (await assessFit({ data, start: linear, model: recovered })).summary,
      /^There is no sign of cycle skipping/,
    );
    assert.match(
      (await assessFit({ data, start: linear, model: linear })).summary,
      /^Warning: the model is probably cycle-skipped/,
    );
    // The wrong model may have nearly all its traces in step, so it takes held-out frequencies to tell.
    const right = await judgeModel({ data, start: linear, model: recovered, plan: ours.plan });
    const wrong = await judgeModel({ data, start: linear, model: failed, plan: conventional.plan });
    assert.is(wrong.grade, "failed");
    assert.is.not(right.grade, "failed");
    assert.ok(wrong.evidence.after.misfit > 10 * right.evidence.after.misfit);
  },
);

test("a good start goes straight to all angles", async () => {
  const { plan } = await planned({ start: smoothModel(truth, { x: 100, z: 30 }) });
  assert.ok(plan.every(({ filter, misfit }) => !filter && !misfit));
});

test("turning the angle filters off changes nothing else", async () => {
  const { plan } = await planned();
  assert.ok(plan.some(({ filter }) => filter));
  assert.equal(
    (await planned({ angleFilters: false })).plan,
    plan.map(({ filter, ...stage }) => stage),
  );
});

test("the plan begins at the low end of the data's band, and noise makes it fit more frequencies together", async () => {
  const noisy = await planned({ data: addNoise(data, { signalToNoise: 3 }), strategy: "direct" });
  const clean = await planned({ strategy: "direct" });
  for (const { plan } of [noisy, clean]) assert.ok(Math.abs(plan[0].frequencies[0] - 5) < 0.4);
  assert.equal(
    [noisy, clean].map(({ plan }) => plan.at(-1).frequencies.length),
    [4, 2],
  );
});

test("a plan for data at one frequency uses that alone", async () => {
  const single = toFrequencyData(data, [{ frequency: 5.55, damping: 0 }]);
  const { plan } = await planned({ data: single });
  assert.equal(new Set(plan.flatMap(({ frequencies }) => frequencies)), new Set([5.55]));
  assert.ok(estimatePlan({ data: single, start: linear, plan }).iterations > 100);
});

test("a tight memory limit lowers the top frequency, and says so", async () => {
  const free = await planned({ strategy: "direct", maxFrequency: 11 });
  const maxMemory = 0.9 * estimatePlan({ data, ...free }).bytes;
  const tight = await planned({ strategy: "direct", maxFrequency: 11, maxMemory });
  assert.ok(estimatePlan({ data, ...tight }).bytes < maxMemory);
  assert.match(tight.notes.join(), "The memory limit holds the plan");
});

test("traveltimes in a linear gradient follow the closed form", () => {
  const offsets = [500, 2000, 6000];
  const times = traveltimes({ top: 1600, thickness: 0, below: 1600, gradient: 0.8 }, offsets);
  assert.ok(
    relativeError(
      times,
      offsets.map((x) => (2 / 0.8) * Math.asinh((0.8 * x) / 3200)),
    ) < 1e-3,
  );
});

test("deep water over a gradient is found from delayed first arrivals", () => {
  const offsets = Array.from({ length: 40 }, (_, i) => 200 * (i + 1));
  const times = traveltimes({ top: 1500, thickness: 500, below: 2000, gradient: 0.7 }, offsets);
  const { top, thickness, below, gradient } = fitProfile(offsets.map((offset, i) => ({ offset, time: times[i] + 1 })));
  assert.ok(Math.abs(top / 1500 - 1) < 0.02);
  assert.ok(Math.abs((below + gradient * (1200 - thickness)) / 2490 - 1) < 0.05);
});

test("with no start, a model that varies with depth alone is found from its traces", async () => {
  const survey = data.survey.slice(0, 2);
  const layered = await simulateSurvey({ model: linear, survey, wavelet, time: data.time }).recording();
  const { grid, velocity } = (await planned({ data: layered, start: undefined })).start;
  const depths = [100, 300, 500, 700];
  const found = depths.map((depth) => velocity[Math.round(depth / grid.dz)]);
  assert.ok(
    relativeError(
      found,
      depths.map((depth) => 1550 + 1.6 * depth),
    ) < 0.05,
    `${found}`,
  );
});

test("a top frequency under the band is refused", async () => {
  assert.match(await planned({ maxFrequency: 2 }).catch(String), /maxFrequency is 2 Hz, and the usable band/);
});

test.run();
