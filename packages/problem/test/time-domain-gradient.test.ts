import { relativeError } from "@ewald/testing";
import { estimateTimeSolver } from "@ewald/time-domain";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { computeGradient, createContext, poynting } from "../src/index.ts";
import { setUp } from "../src/time-domain/set-up.ts";
import { timeDomainSchema } from "../src/time-domain/stage.ts";
import { blob, grid, perturbed, record, stage, start, wavelet } from "./time-domain-problem.ts";

const data = await record();
const parameters = ["velocity", "density"] as const;
const muted = { ...stage, parameters, mutes: [{ velocity: 2200, intercept: 0.1 }], window: { end: 0.7 } };

/** The remainder of the first-order expansion falls fourfold when the step is halved, and the slopes agree. */
async function taylor(misfitOf, { misfit, gradient }) {
  const shape = blob(500, 220);
  for (const parameter of parameters) {
    const slope = gradient[parameter].reduce((sum, value, i) => sum + value * shape[i] * start[parameter][i], 0);
    const step = parameter === "velocity" ? 0.01 : 0.04;
    const change = async (size) => (await misfitOf(perturbed(start, parameter, shape, size))) - misfit;
    const [long, short] = [await change(step), await change(step / 2)];
    const order = Math.log2((long - step * slope) / (short - (step / 2) * slope));
    assert.ok(Math.abs(order - 2) < 0.15, `${parameter}: the remainder is of order ${order}`);
    const ratio = (4 * short - long) / step / slope;
    assert.ok(Math.abs(ratio - 1) < 0.01, `${parameter}: the slopes differ by a factor of ${ratio}`);
  }
}

const cases = [
  ...["least-squares", "trace-normalised", "envelope"].flatMap((misfit) =>
    ["known", "per-shot"].map((source) => ({ misfit, source })),
  ),
  { norm: "huber", offsets: [100, 700], offsetPower: 0.5 },
  { scheme: "pseudo-spectral" },
  { order: 4, freeSurface: true },
];

for (const { freeSurface, ...keys } of cases)
  test(`both gradients pass a Taylor test with ${JSON.stringify({ ...keys, freeSurface })}`, async () => {
    const at = (model) =>
      computeGradient({ data, start: model, wavelet, freeSurface, stage: { ...muted, spacing: 20, ...keys } });
    await taylor(async (model) => (await at(model)).misfit, await at(start));
  });

test("a common source is held through a stage, whose gradients pass a Taylor test", async () => {
  const context = createContext({ data, start });
  const kind = context.objectives.find(({ name }) => name === "time-domain");
  const [term] = await kind.terms(kind.schema.parse({ ...muted, source: "common", spacing: 20 }), start, context);
  assert.equal(term.grid, grid);
  const { misfit, gradient } = await term.evaluate(start);
  await taylor(async (model) => (await term.evaluate(model)).misfit, { misfit, ...(await gradient({ parameters })) });
  term.dispose();
});

test("the full band of angles gives the plain gradient, and complementary bands sum to it", async () => {
  const within = (velocity, density) => {
    const [filter, densityFilter] = [velocity, density].map((scatteringAngle) => poynting({ scatteringAngle }));
    return computeGradient({ data, start, wavelet, stage: { ...stage, parameters, filter, densityFilter } });
  };
  const all = await within([0, 180], [0, 180]);
  const [a, b] = [await within([0, 60], [120, 180]), await within([60, 180], [0, 120])];
  for (const parameter of parameters) {
    const [whole, one, other] = [all.gradient, a.filtered, b.filtered].map((gradient) => gradient[parameter]);
    assert.ok(relativeError(all.filtered[parameter], whole) < 1e-5);
    assert.ok(relativeError(one, whole) > 0.1);
    const sum = one.map((value, i) => value + other[i]);
    assert.ok(relativeError(sum, whole) < 1e-4);
  }
});

test("a Poynting filter gets wavefields with a fifth of room above its band's top, and a plain stage needs none", () => {
  const context = createContext({ data, start, wavelet });
  const samplesInPeriod = (keys) => {
    const { solver, corners, wavelet } = setUp(
      timeDomainSchema.parse({ ...stage, spacing: 20, ...keys }),
      start,
      context,
    );
    const { step, correlateEvery } = estimateTimeSolver(
      { ...solver, backend: undefined },
      start,
      data.survey[0],
      wavelet,
    );
    return 1 / (step * correlateEvery * corners[3]);
  };
  const filter = poynting({ scatteringAngle: [0, 60] });
  const plain = samplesInPeriod({});
  assert.ok(plain >= 2);
  for (const keys of [{ filter }, { parameters, densityFilter: filter }])
    assert.ok(samplesInPeriod(keys) >= 2.4 && samplesInPeriod(keys) > 1.15 * plain);
});

test.run();
