import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  createProcessor,
  createRecording,
  mapRecording,
  offsetsOf,
  type Processing,
  preprocess,
  preprocessGather,
  ricker,
} from "../src/index.ts";
import { assertAdjoint, assertClose, assertRefused, directWave, gatherOf, pulse, time } from "./fixtures.ts";

const offsets = Array.from({ length: 20 }, (_, r) => 100 * (r + 1));
const spreading = (x, t) => pulse(t - 0.15 - x / 1500) / (4 * Math.PI * x);

test("editing drops and counts killed, far, dead, NaN and wild traces, and keeps each of the rest with its receiver", () => {
  const gains = { 400: 0, 600: Number.NaN, 800: 50, 1200: 1e-3 };
  const gather = gatherOf(offsets, (x, t) => (gains[x] ?? 1) * spreading(x, t));
  const { recording, dropped } = preprocess(createRecording([gather, gather]), {
    killShots: [0],
    killChannels: [1],
    offsets: [0, 1300],
    dropBadTraces: true,
  });
  assert.equal(dropped, { killed: 21, offset: 7, dead: 2, nonFinite: 1, noisy: 1 });
  const kept = [100, 300, 500, 700, 900, 1000, 1100, 1300];
  assert.equal(
    recording.survey.map((shot) => [...offsetsOf(shot)]),
    [kept],
  );
  assert.equal(recording.gather(0), gatherOf(kept, spreading));
});

test("a trace that is strong because it is beside the source is kept", () => {
  const gather = gatherOf([1, ...offsets], spreading);
  assert.equal(preprocessGather(gather, { dropBadTraces: true }), gather);
});

test("depths, a time shift and resampling are known before any gather is read", () => {
  const unread = mapRecording(createRecording([gatherOf([300], spreading)]), () => {
    throw new Error("read");
  });
  const steps = { sourceDepth: 6, receiverDepth: 8, timeShift: -0.05, resample: { dt: 0.008, start: 0 } };
  const { recording } = preprocess(unread, steps);
  assert.equal(recording.survey, [{ source: { x: 0, z: 6 }, receivers: [{ x: 300, z: 8 }] }]);
  assert.equal(recording.time, { samples: 244, dt: 0.008, start: 0 });
  const expected = gatherOf([300], (x, t) => spreading(x, t + 0.05), recording.time);
  assertClose(preprocessGather(gatherOf([300], spreading), steps).data, expected.data, 2e-4);
});

test("a corrected point source matches the analytic line source, the better the farther", () => {
  for (const [offset, tolerance] of [
    [500, 0.04],
    [2000, 0.01],
  ]) {
    const corrected = preprocessGather(gatherOf([offset], spreading), { lineSource: { velocity: 1500, delay: 0.15 } });
    assertClose(corrected.data, directWave([offset], ricker({ peakFrequency: 10, dt: time.dt })).data, tolerance);
  }
});

test("a mute by velocity, by picks or by times keeps its line whole and tapers on the removed side", () => {
  const ones = gatherOf([-1000, 2000], () => 1);
  for (const line of [
    { velocity: 2000, intercept: 0.1 },
    {
      picks: [
        [2000, 1.1],
        [0, 0.1],
      ] as const,
    },
    { times: [0.6, 1.1] },
  ]) {
    const around = (side) => {
      const { data } = preprocessGather(ones, { mutes: [{ ...line, side, taper: 0.08 }] });
      return [150, 775].flatMap((sample) => [-20, -10, 0, 10, 20].map((lag) => data[sample + lag]));
    };
    assertClose(around("top"), [0, 0.5, 1, 1, 1, 0, 0.5, 1, 1, 1], 1e-6);
    assertClose(around("bottom"), [1, 1, 1, 0.5, 0, 1, 1, 1, 0.5, 0], 1e-6);
  }
  assert.ok(ones.data.every((value) => value === 1));
});

test("a window keeps its span, to the very sample", () => {
  const { data } = preprocessGather(
    gatherOf([0], () => 1),
    { window: { start: 0.4, end: 0.7, taper: 0 } },
  );
  assert.equal([data.indexOf(1), data.lastIndexOf(1)], [100, 175]);
});

test("band-pass, window and mutes pass the dot-product test, alone and together", () => {
  const parts: Processing[] = [
    { bandPass: [3, 5, 20, 30] },
    { window: { start: 0.3, end: 1.5 } },
    { mutes: [{ velocity: 2000 }, { side: "bottom", velocity: 1000, intercept: 0.5 }] },
  ];
  const { shot, data } = gatherOf([100, 700, 1500], spreading);
  for (const processing of [...parts, Object.assign({}, ...parts)])
    assertAdjoint(createProcessor(shot, time, processing), data.length);
});

test("bad settings are refused at once, with their values", () => {
  const run = (steps) => () => preprocess(createRecording([gatherOf(offsets, spreading)]), steps);
  assertRefused(run({ bandPass: [100, 200, 300, 400] }), "above-nyquist", /200 Hz/);
  assertRefused(run({ bandPass: [5, 4, 20, 30] }), "bad-option", /5, 4, 20, 30/);
  assertRefused(run({ window: { start: 500, end: 1500 } }), "bad-option", /0 to 1.996 s/);
  assertRefused(run({ mutes: [{ velocity: 0 }] }), "bad-option", /velocity is 0/);
  assertRefused(run({ mutes: [{ times: [1] }] }), "bad-option", /20 receivers/);
  assertRefused(run({ killChannels: [20] }), "bad-option", /0 to 19/);
  assertRefused(run({ offsets: [0, 3] }), "no-traces", /20 are outside/);
});

test.run();
