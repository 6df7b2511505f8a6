import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { stepOn } from "../src/best-path.ts";

test("a step of the path finds the origins that trying every sample finds, ties included", () => {
  const worths = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 1, maxLength: 70 });
  const jumps = fc.record({ reach: fc.nat(80), later: fc.nat(8), earlier: fc.nat(8) });
  fc.assert(
    fc.property(worths, jumps, (previous, { reach, later, earlier }) => {
      const score = new Float64Array(previous.length).fill(3);
      const origins = stepOn(Float64Array.from(previous), score, { reach, later, earlier });
      for (const t of previous.keys()) {
        const totals = previous.map((worth, s) =>
          Math.abs(t - s) > reach ? -Infinity : worth - (t - s) ** 2 * (s < t ? later : earlier),
        );
        const best = Math.max(...totals);
        assert.equal([origins[t], score[t]], [totals.indexOf(best), 3 + best]);
      }
    }),
    { seed: 8, numRuns: 300 },
  );
});

test.run();
