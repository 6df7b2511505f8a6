import { channelGains, fixedSpread, mapRecording, ricker, toFrequencyData } from "@ewald/acquisition";
import { readRecording } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { createField, createGrid } from "@ewald/grid";
import { sharedData, testSlow, testWithData } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fitStart, simulateSurvey, spectrumOf } from "../src/index.ts";
import { createLadder, spread } from "../src/planning/ladder.ts";
import { tier } from "./tiers.ts";

test("swell is not taken for signal, and makes no band under the source's", () => {
  const { band, coherence, frequencies } = spectrumOf(tier(2).setting.data);
  const at = (frequency) => coherence[Math.round(frequency / frequencies[1])];
  assert.ok(band[0] > 4 && band[0] < 5.5 && band[1] > 14, `${band}`);
  assert.ok(at(1) < at(8) / 2, `${at(1)} and ${at(8)}`);
});

test("reversed channels are turned over and unequal ones evened out; clean ones are left alone", () => {
  const { data } = tier(0).setting;
  const frequencies = [5, 6, 7, 8, 9, 10, 11, 12].map((frequency) => ({ frequency, damping: 0 }));
  const clean = channelGains(toFrequencyData(data, frequencies));
  assert.equal([clean.reversed, clean.spread], [0, 0]);

  const gain = (r) => ([11, 30, 31].includes(r) ? -1 : 1) * Math.exp(0.2 * Math.sin(r * r));
  const spoilt = mapRecording(data, (gather) => ({
    ...gather,
    data: gather.data.map((value, i) => value * gain(Math.floor(i / gather.time.samples))),
  }));
  const mended = channelGains(toFrequencyData(spoilt, frequencies)).factors.flatMap((row) =>
    Array.from(row, (factor, r) => factor * gain(r)),
  );
  const scatter = Math.sqrt(mended.reduce((sum, value) => sum + Math.log(Math.abs(value)) ** 2, 0) / mended.length);
  assert.ok(mended.filter((value) => value < 0).length < 0.2 * 3 * 12, "most of the reversed traces are found");
  assert.ok(scatter < 0.085, `${scatter} of 0.14`);
});

test("no stage is given a held-out frequency, or one above its top", () => {
  const numbers = [fc.double({ min: 1, max: 80, noNaN: true }), fc.double({ min: 1, max: 6, noNaN: true })];
  const property = fc.property(...numbers, fc.integer({ min: 1, max: 6 }), fc.nat(50), (low, width, count, turn) => {
    const ladder = createLadder({ low, high: low * width, peak: low });
    const chosen = spread(ladder, low * width, count, turn);
    assert.ok(chosen.length > 0 && chosen.length <= count);
    assert.ok(chosen.every((one) => ladder.inverted.includes(one) && !ladder.heldOut.includes(one)));
    assert.ok(Math.max(...chosen) <= 1.01 * low * width && Math.max(...chosen) > 0.75 * low * width);
  });
  fc.assert(property, { seed: 1 });
});

const floorOf = ({ grid, velocity }) => (velocity.findIndex((value) => value > 1560) - 0.5) * grid.dz;

testSlow("with no start, a streamer over deep water finds the sea floor and the sediments", async () => {
  const grid = createGrid({ nx: 141, nz: 51, dx: 15 });
  const velocity = createField(grid, (_, z) => (z < 307 ? 1495 : 1850 + 0.7 * (z - 307))).data;
  const model = { grid, velocity, density: velocity.map((value) => (value < 1500 ? 1000 : 1950)) };
  const survey = fixedSpread({
    sources: { first: 30, spacing: 0, count: 1, depth: 8 },
    receivers: { first: 230, spacing: 30, count: 60, depth: 10 },
  });
  const time = { samples: 330, dt: 0.008, start: 0 };
  const wavelet = ricker({ peakFrequency: 12, dt: time.dt });
  const data = await simulateSurvey({ model, survey, wavelet, time, freeSurface: true }).recording();
  const { start } = await fitStart({ data, freeSurface: true, maxFrequency: 14 });
  assert.ok(Math.abs(floorOf(start) - 307) < 22, `${floorOf(start)}`);
  assert.ok(Math.abs(start.velocity[Math.round(400 / start.grid.dz)] - 1915) < 100);
});

testSlow(
  "Viking's four shots alone give the water, a sea floor near 360 m and sediments near 2000 m/s",
  async () => {
    const data = readRecording(openFile(sharedData("gathers/viking_4shots.sgy"))).recording;
    const { start } = await fitStart({ data, freeSurface: true });
    const at = (depth) => start.velocity[Math.round(depth / start.grid.dz)];
    assert.ok(
      Math.abs(floorOf(start) - 360) < 15 && Math.abs(at(100) - 1480) < 15,
      `${floorOf(start)} m, ${at(100)} m/s`,
    );
    assert.ok(Math.abs(at(400) - 1780) < 80 && Math.abs(at(630) - 2000) < 80, `${at(400)} and ${at(630)} m/s`);
  },
  testWithData,
);

test.run();
