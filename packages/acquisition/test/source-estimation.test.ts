import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  addMatchingSums,
  createMatchingFilter,
  createTimeResampler,
  estimateSource,
  matchingSums,
  ricker,
  rotatePhase,
} from "../src/index.ts";
import { assertAdjoint, assertClose, assertRefused, directWave, gatherOf } from "./fixtures.ts";

const predicted = [Float64Array.of(1, 0, 0, 1), Float64Array.of(1, 0, 0, 1)];
const observed = [Float64Array.of(2, 1, -1, 2), Float64Array.of(4, 0, 9, 9)];

test("the source factor fits each shot, or all at once, by weighted least squares", () => {
  const weights = [
    [1, 1],
    [2, 0],
  ];
  assert.equal(estimateSource(predicted, observed, { weights }), [
    [2, 1],
    [4, 0],
  ]);
  assert.equal(estimateSource(predicted, observed, { weights, mode: "common" }), Array(2).fill([20 / 6, 2 / 6]));
  assert.equal(
    estimateSource(predicted, observed, {
      weights: [
        [1, 1],
        [0, 0],
      ],
    })[1],
    [0, 0],
  );
  assertRefused(() => estimateSource(predicted, observed.slice(1)), "size-mismatch", /shots number 2/);
});

const trial = ricker({ peakFrequency: 14, dt: 0.001 });
const actual = rotatePhase(ricker({ peakFrequency: 10, delay: 0.5, dt: 0.002 }), 60);
const pair = (offsets) => [directWave(offsets, trial), directWave(offsets, actual)] as const;

test("a matching filter turns predicted traces into observed ones, and the trial wavelet into the true one", () => {
  const [modelled, recorded] = pair([200, 500, 900]);
  const filter = createMatchingFilter(matchingSums(modelled, recorded), { stabilisation: 1e-6 });
  assertClose(filter.apply(modelled.data), recorded.data, 5e-3);
  const { time, data } = filter.applyToWavelet(trial);
  assertClose(data, createTimeResampler(actual.time, time).apply(actual.data), 5e-3);
  assertAdjoint(filter, modelled.data.length);
});

test("sums taken shot by shot equal those of all traces together, less the traces of no weight", () => {
  const together = matchingSums(...pair([200, 500, 900]), { weights: [1, 0, 1] });
  const added = addMatchingSums(matchingSums(...pair([200])), matchingSums(...pair([900])));
  assertClose(added.cross, together.cross, 1e-12);
  assertClose(added.power, together.power, 1e-12);
});

test("silence is matched by a filter of zero", () => {
  const [silence, ones] = [0, 1].map((value) => gatherOf([100], () => value));
  assert.ok(
    createMatchingFilter(matchingSums(silence, ones))
      .apply(ones.data)
      .every((value) => value === 0),
  );
});

test.run();
