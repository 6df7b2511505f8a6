import { analyticGreens, analyticTrace, toFrequencyData, waveletSpectrum } from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import { createGrid, isInputError, resampleModel } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { relativeError } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { blob, grid, perturbed, record, survey, time, truth, wavelet } from "../../problem/test/time-domain-problem.ts";
import { modelling, simulateSurvey, timeDomain, velocityRange } from "../src/index.ts";
import { ceilingFor } from "../src/internal.ts";

const uniform = { grid, velocity: truth.velocity.map(() => 2000) };
const [{ source, receivers }] = survey;
const shot = { source, receivers: receivers.filter(({ x }) => x > source.x + 200) };
const distances = shot.receivers.map(({ x, z }) => Math.hypot(x - source.x, z - source.z));
const frequency = { frequency: 8, damping: 3 };
const long = { ...time, samples: 400 };
const schemes = [{ order: 8 }, { order: 4 }, { scheme: "pseudo-spectral" }];

/** A unit source's data from each of the time-domain solvers, and last from the Helmholtz solver. */
async function solutions(model, freeSurface = false) {
  const [re, im] = waveletSpectrum(wavelet, frequency);
  const all: Float64Array[] = [];
  for (const scheme of schemes) {
    const traces = await record({ model, survey: [shot], time: long, freeSurface, ...scheme });
    const [p] = toFrequencyData(traces, [frequency])[0].values;
    all.push(p.map((v, i) => (re * v + (i % 2 === 0 ? im * p[i + 1] : -im * p[i - 1])) / (re * re + im * im)));
  }
  const options = {
    executor: inlineExecutor(),
    backend: "auto",
    survey: [shot],
    grid,
    frequency,
    freeSurface,
  } as const;
  const modelling = await createSurveyModelling({ ...options, velocityRange: velocityRange(model) });
  all.push((await modelling.forward(model)).data.values[0]);
  modelling.dispose();
  return all;
}

test("finite differences, the pseudo-spectral scheme and the Helmholtz solver give the analytic solution to 2%", async () => {
  const exact = distances.flatMap((distance) => [...analyticGreens(distance, 2000, frequency)]);
  for (const values of await solutions(uniform)) assert.ok(relativeError(values, exact) < 0.01);
  const traces = distances.flatMap((distance) => [...analyticTrace(distance, 2000, wavelet, time)]);
  for (const scheme of schemes) {
    const { data } = (await record({ model: uniform, survey: [shot], ...scheme })).gather(0);
    assert.ok(relativeError(data, traces) < 0.02);
  }
});

for (const freeSurface of [false, true])
  test(`they agree to 1.5% where velocity and density vary, ${freeSurface ? "with" : "without"} a free surface`, async () => {
    const model = perturbed(truth, "density", blob(400, 120, 70), 0.8);
    const all = await solutions(model, freeSurface);
    for (const a of all) for (const b of all) assert.ok(relativeError(a, b) < 0.015, `${relativeError(a, b)}`);
    const [withoutDensity] = await solutions({ ...model, density: undefined }, freeSurface);
    assert.ok(relativeError(withoutDensity, all[0]) > 0.05);
  });

test("a simulation yields its gathers in order, and the same ones each time", async () => {
  const simulation = simulateSurvey({ model: truth, survey, wavelet, time });
  assert.equal([simulation.grid, simulation.notes], [grid, []]);
  const recording = await simulation.recording();
  let index = 0;
  for await (const gather of simulation) assert.equal(gather, { ...recording.gather(index), shot: survey[index++] });
  assert.is(index, survey.length);
});

test("a grid that is too coarse is refined with a note, and one that is finer than need be only on request", async () => {
  const on = (dx) => resampleModel(uniform, createGrid({ nx: 1 + 1000 / dx, nz: 1 + 500 / dx, dx }));
  const simulate = (model, spacing?) => simulateSurvey({ model, survey: [shot], wavelet, time, spacing });
  const expected = (await simulate(uniform).recording()).gather(0).data;
  for (const simulation of [simulate(on(100)), simulate(on(5), "coarsest")]) {
    assert.match(simulation.notes[0], /needs a spacing of 2\d\.\d m, so the model is resampled/);
    assert.ok(simulation.grid.dx > 20);
    assert.ok(relativeError((await simulation.recording()).gather(0).data, expected) < 0.01);
  }
  assert.is(simulate(on(5)).grid.dx, 5);
  assert.match(simulate(uniform, 50).notes[0], /dispersed/);
  for (const spacing of [0, 0.001]) assert.throws(() => simulate(uniform, spacing), isInputError);
});

test("a corrected step follows the model's speed within 2%, and the traces hardly feel the next rung", async () => {
  const settings = { time, wavelet, correctDispersion: true, stepError: 0.03, maxFrequency: 24 };
  const ceiling = ceilingFor(settings, truth);
  const room = ceiling / Math.max(...truth.velocity);
  assert.ok(room >= 1 && room < 1.02, `${room}`);
  const traces = [];
  for (const maxVelocity of [ceiling, 1.02 * ceiling]) {
    const F = modelling({ survey, solver: timeDomain({ ...settings, maxVelocity }) });
    traces.push((await F.linearize(truth)).data[0]);
    await F.dispose();
  }
  const jump = relativeError(...traces);
  assert.ok(jump > 0 && jump < 1e-3, `${jump}`);
});

test.run();
