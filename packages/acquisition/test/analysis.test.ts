import { readRecording } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { sharedData, testWithData } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  addNoise,
  analyseSpectrum,
  createRecording,
  mapRecording,
  offsetsOf,
  pickFirstArrivals,
  selectShots,
} from "../src/index.ts";
import { assertRefused, assertWithin, gatherOf, pulse, time } from "./fixtures.ts";

const offsets = Array.from({ length: 60 }, (_, r) => 50 * ((r * 7) % 60) - 500);
const arrival = (x) => 0.2 + Math.min(Math.abs(x) / 1500, 0.3 + Math.abs(x) / 3000);
const events = (x, t) => 0.5 * pulse(t - arrival(x)) + pulse(t - Math.hypot(1, x / 2000));
const read = (path) => readRecording(openFile(sharedData(path))).recording;

test("the spectrum of a Ricker wavelet in white noise shows its peak, the noise's level and a narrower band", () => {
  const clean = createRecording([gatherOf(offsets, (x, t) => pulse(t - arrival(x)))]);
  const [pure, noisy] = [clean, addNoise(clean, { signalToNoise: 3 })].map((recording) => analyseSpectrum(recording));
  assertWithin(pure.peakFrequency, 9.8, 10.2);
  assertWithin(pure.band[0], 1.9, 2.3);
  assertWithin(pure.band[1], 21.8, 22.2);
  assert.ok(noisy.band[0] > pure.band[0] && noisy.band[1] < pure.band[1]);
  const mean = (values) => values.slice(200).reduce((a, b) => a + b);
  assertWithin(mean(noisy.noise) / mean(noisy.amplitude), 0.85, 1);
});

test("strong swell noise is not taken for signal", () => {
  const swell = (x, t) => pulse(t - arrival(x)) + 0.5 * Math.sin(2 * Math.PI * (1.5 + Math.sin(x)) * t + x);
  const { peakFrequency, band } = analyseSpectrum(createRecording([gatherOf(offsets, swell)]));
  assertWithin(peakFrequency, 9, 11);
  assertWithin(band[0], 3, 8);
});

test("analysis reads a bounded sample of shots, and refuses silence", () => {
  let fetched = 0;
  const counted = mapRecording(createRecording(Array(100).fill(gatherOf([100], events))), (gather) => {
    fetched++;
    return gather;
  });
  analyseSpectrum(counted);
  assert.is(fetched, 8);
  assertRefused(() => analyseSpectrum(createRecording([gatherOf([100], () => 0)])), "no-signal", /constant/);
});

test("picks follow the first arrival past a stronger reflection, noise, bad traces and unsorted channels", () => {
  const gains = { 600: 0, 1500: Number.NaN };
  const clean = createRecording([
    gatherOf(offsets, (x, t) => (gains[x] ?? 1) * events(x, t), { ...time, start: -0.2 }),
  ]);
  for (const signalToNoise of [100, 10, 0]) {
    const picks = pickFirstArrivals(addNoise(clean, { signalToNoise, level: "trace" }).gather(0));
    for (const [r, x] of offsets.entries()) assertWithin(arrival(x) - picks[r], 0.02, 0.13);
  }
});

testWithData("Marmousi's band starts at the end of its wavelet's low-cut, with or without 10 dB of noise", () => {
  const clean = selectShots(read("surveys/marmousi_survey.sgy"), [5, 20, 35]);
  for (const recording of [clean, addNoise(clean, { signalToNoise: 10 })]) {
    const { band } = analyseSpectrum(recording);
    assertWithin(band[0], 4.7, 5);
    assertWithin(band[1], 17, 22);
  }
});

testWithData("the Viking Graben data have an air gun's band, and picks that grow with offset", () => {
  const recording = read("gathers/viking_4shots.sgy");
  const { band } = analyseSpectrum(recording);
  assertWithin(band[0], 6, 9);
  assertWithin(band[1], 55, 75);
  const picks = pickFirstArrivals(recording.gather(0));
  const distances = offsetsOf(recording.survey[0]).map(Math.abs);
  for (let r = 10; r < picks.length; r++)
    assertWithin((distances[r] - distances[r - 10]) / (picks[r] - picks[r - 10]), 1300, 4000);
});

test.run();
