import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bandWeight, checkAngleBand } from "../src/index.ts";

const angle = fc.double({ min: 0, max: 180, noNaN: true });

test("a band's edges are 5° ramps centred on its limits", () => {
  assert.equal(
    [27.5, 30, 32.5, 57.5, 61.25, 62.5].map((theta) => bandWeight([30, 60], theta)),
    [0, 0.5, 1, 1, 0.25, 0],
  );
});

test("the narrowest bands still pass all of transmission or of back-scattering", () => {
  assert.equal(
    [0, 1, 2].map((theta) => bandWeight([0, 1], theta)),
    [1, 0.5, 0],
  );
  assert.equal(
    [178, 179, 180].map((theta) => bandWeight([179, 180], theta)),
    [0, 0.5, 1],
  );
});

test("the full band is 1 everywhere, and complementary bands sum to exactly 1", () => {
  const holds = (limit, theta) =>
    bandWeight([0, 180], theta) === 1 && bandWeight([0, limit], theta) + bandWeight([limit, 180], theta) === 1;
  fc.assert(fc.property(angle, angle, holds), { seed: 1, numRuns: 1000 });
});

test("no weight is negative", () => {
  fc.assert(
    fc.property(angle, angle, angle, (a, b, theta) => bandWeight([Math.min(a, b), Math.max(a, b)], theta) > -1e-12),
    { seed: 1, numRuns: 1000 },
  );
});

test("a band must rise within 0° to 180°", () => {
  assert.equal(checkAngleBand([0, 180]), [0, 180]);
  for (const band of [[60, 30], [30, 30], [-1, 30], [0, 181], [0, Number.NaN], [30], "0,30"])
    assert.throws(() => checkAngleBand(band as never), /0 ≤ low < high ≤ 180/);
});

test.run();
