import { relativeError } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  addFrequencyNoise,
  addNoise,
  analyticGreens,
  correlateWithSweep,
  createRecording,
  mapRecording,
  monofrequencySweep,
  ricker,
  selectShots,
  sweepToFrequencyData,
  sweptFrequency,
  toFrequencyData,
  waveletSpectrum,
} from "../src/index.ts";
import { assertClose, assertRefused, assertWithin, directWave, gatherOf, time } from "./fixtures.ts";

const offsets = [150, 400, 900];
const waves = (scale) =>
  gatherOf(
    Array.from({ length: 40 }, (_, r) => r + 1),
    (x, t) => scale * x * Math.cos(x * t),
  );
const decibels = (noisy, clean) => -20 * Math.log10(relativeError(noisy, clean));

test("mapping and selecting read nothing, and a transform reads each shot once", () => {
  const fetched = [];
  const counted = mapRecording(createRecording([1, 2, 3].map(waves)), (gather, shot) => {
    fetched.push(shot);
    return gather;
  });
  const selected = selectShots(counted, [2, 0]);
  assert.equal(fetched, []);
  toFrequencyData(
    selected,
    [5, 7].map((frequency) => ({ frequency, damping: 0 })),
  );
  assert.equal(fetched, [2, 0]);
});

test("gathers that do not fit, missing shots, NaN and frequencies above Nyquist are refused", () => {
  const gather = waves(1);
  assertRefused(() => createRecording([gather, { ...gather, time: { ...time, dt: 0.002 } }]), "time-mismatch", /0.002/);
  assertRefused(() => createRecording([{ ...gather, data: new Float32Array(7) }]), "size-mismatch", /7 values/);
  assertRefused(() => selectShots(createRecording([gather]), [1]), "bad-option", /0 to 0/);
  const transform = (frequency) => () => toFrequencyData(createRecording([gather]), [{ frequency, damping: 0 }]);
  assertRefused(transform(130), "above-nyquist", /130 Hz.*125 Hz/);
  gather.data[3 * time.samples + 9] = Number.NaN;
  assertRefused(transform(5), "bad-trace", /Trace 3 of shot 0/);
});

test("frequency data are the Green's function times the wavelet's spectrum, whenever the record starts", () => {
  const wavelet = ricker({ peakFrequency: 10, dt: 0.002 });
  const recording = createRecording([directWave(offsets, wavelet, { ...time, start: 0.061 })]);
  for (const data of toFrequencyData(recording, [
    { frequency: 5, damping: 0 },
    { frequency: 12, damping: 4 },
  ])) {
    const [a, b] = waveletSpectrum(wavelet, data);
    const expected = offsets
      .map((x) => analyticGreens(x, 1500, data))
      .flatMap(([c, d]) => [a * c - b * d, a * d + b * c]);
    assertClose(data.values[0], expected, 5e-4);
  }
});

test("a sweep record, raw or correlated, gives the Helmholtz solution for a unit source to 0.1%", () => {
  const sweep = monofrequencySweep({ frequency: 5, duration: 3, dt: 0.002 });
  const raw = createRecording([directWave(offsets, sweep, { samples: 560, dt: 0.008, start: 0 })]);
  for (const damping of [0, 1]) {
    const options = { frequency: 5, damping };
    const expected = offsets.flatMap((x) => analyticGreens(x, 1500, options));
    assertClose(sweepToFrequencyData(raw, sweep, options).values[0], expected, 1e-3);
    assertClose(
      sweepToFrequencyData(correlateWithSweep(raw, sweep), sweep, { ...options, correlated: true }).values[0],
      expected,
      1e-3,
    );
    const asRecorded = { ...options, correlated: true, unitSource: false };
    assertClose(
      sweepToFrequencyData(correlateWithSweep(raw, sweep), sweep, asRecorded).values[0],
      toFrequencyData(raw, [options])[0].values[0],
      1e-3,
    );
  }
  assertRefused(() => sweepToFrequencyData(raw, sweep, { frequency: 20 }), "outside-band", /20 Hz/);
  assertRefused(
    () => sweepToFrequencyData(createRecording([waves(1)]), sweep, { frequency: 5 }),
    "short-record",
    /1.996 s/,
  );
  const positiveLags = { frequency: 5, correlated: true };
  assertRefused(() => sweepToFrequencyData(raw, sweep, positiveLags), "short-record", /starts at 0 s.*Keep all lags/);
});

test("a sweep's frequency is found from its samples, and a broadband wavelet has none", () => {
  for (const frequency of [2.5, 5, 7.35, 31])
    for (const duration of [4, 9])
      assert.is(sweptFrequency(monofrequencySweep({ frequency, duration, dt: 0.004 })), frequency);
  const pulse = ricker({ peakFrequency: 10, dt: 0.004 });
  assertRefused(() => sweptFrequency(pulse), "broad-sweep", /from 6\.\d+ to 14\.\d+ Hz/);
  assertRefused(() => sweptFrequency({ ...pulse, data: pulse.data.map(() => 0) }), "broad-sweep", /not of one/);
});

test("noise has the stated ratio, and depends on the seed but not on the order of fetching", () => {
  const clean = createRecording([waves(1), waves(10)]);
  const noisy = (seed) => addNoise(clean, { signalToNoise: 10, seed });
  const all = (recording) => [0, 1].flatMap((shot) => [...recording.gather(shot).data]);
  assertWithin(decibels(all(noisy(1)), all(clean)), 9.9, 10.1);
  assert.equal([...noisy(1).gather(1).data], all(noisy(1)).slice(40 * time.samples));
  assert.not.equal(all(noisy(1)), all(noisy(2)));
});

test("a weak trace drowns in the survey's noise level, but not in its own", () => {
  const clean = createRecording([waves(1)]);
  const weakest = (recording) => recording.gather(0).data.subarray(0, time.samples);
  assert.ok(decibels(weakest(addNoise(clean, { signalToNoise: 10 })), weakest(clean)) < -10);
  assertWithin(decibels(weakest(addNoise(clean, { signalToNoise: 10, level: "trace" })), weakest(clean)), 9, 11);
});

test("noise on frequency data has the stated ratio, is Gaussian and differs between frequencies", () => {
  const values = [new Float64Array(20000).fill(1)];
  const noisy = (frequency) =>
    addFrequencyNoise({ frequency, damping: 0, survey: [], values }, { signalToNoise: 20 }).values[0];
  assertWithin(decibels(noisy(5), values[0]), 19.85, 20.15);
  assertWithin(noisy(5).filter((value) => Math.abs(value - 1) > 0.2).length / 20000, 0.04, 0.051);
  assert.not.equal(noisy(5), noisy(7));
});

test.run();
