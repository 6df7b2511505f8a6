import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { quantile } from "../src/statistics.ts";

test("a quantile lies between the two sorted values beside its place, and leaves the values alone", () => {
  const values = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 900, size: "max" });
  fc.assert(
    fc.property(values, fc.double({ min: 0, max: 1, noNaN: true }), (given, fraction) => {
      const own = Float64Array.from(given);
      const sorted = own.toSorted();
      const place = fraction * (own.length - 1);
      const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
      assert.is(quantile(own, fraction), below + (place % 1) * (above - below));
      assert.equal([...own], given);
    }),
    { seed: 17 },
  );
  assert.ok(Number.isNaN(quantile([], 0.5)));
  assert.is(quantile([Number.NaN, 3, 1], 0.5), 3);
});

test.run();
