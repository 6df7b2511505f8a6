import { seededRandom } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { matchSource } from "../src/time-domain/match-source.ts";
import { shotMisfit } from "../src/time-domain/misfits.ts";
import { dot } from "../src/time-domain/traces.ts";

const cases = fc.record({
  misfit: fc.constantFrom("least-squares", "trace-normalised", "envelope"),
  norm: fc.constantFrom("l2", "huber"),
  matches: fc.boolean(),
  traces: fc.integer({ min: 2, max: 5 }),
  samples: fc.integer({ min: 8, max: 40 }),
  unit: fc.constantFrom(1e-15, 1, 1e12),
  seed: fc.nat(),
});

test("for any traces in any unit, a misfit is zero at the data and its derivative is its slope", () => {
  const property = fc.property(cases, ({ matches, traces, samples, unit, seed, ...keys }) => {
    const random = seededRandom(seed);
    const [p, d, direction] = [0, 1, 2].map(() =>
      Float64Array.from({ length: traces * samples }, () => unit * random()),
    );
    const weights = Float64Array.from({ length: traces }, () => 1.5 + random());
    const compare = (predicted) => {
      const matched = matches ? matchSource(predicted, d, weights, samples) : { traces: predicted, chain: (r) => r };
      const { value, energy, derivative } = shotMisfit(keys, matched.traces, d, weights);
      return { value: value / energy, slope: dot(matched.chain(derivative()), direction) / energy };
    };
    const at = (step) => compare(p.map((value, i) => value + step * direction[i])).value;
    assert.ok(compare(d).value < 1e-20);
    assert.ok(Math.abs((at(1e-6) - at(-1e-6)) / 2e-6 - compare(p).slope) < 1e-7);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.run();
