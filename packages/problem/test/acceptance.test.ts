import { test } from "uvu";
import * as assert from "uvu/assert";
import { createAcceptance } from "../src/time-domain/acceptance.ts";

/** For line searches of so many trials, whether each one's first trial was thought likely. */
function firstTrials(lengths) {
  const acceptance = createAcceptance();
  return lengths.map((length) => {
    const trials = Array.from({ length }, () => acceptance.trial());
    trials.at(-1).accept();
    return trials[0].likely;
  });
}

test("a first line search that misses does not put off the next one's gradient, but later ones that miss do", () => {
  assert.equal(firstTrials([1, 2, 1, 1]), [true, true, true, true]);
  assert.equal(firstTrials([1, 2, 2, 2, 2]), [true, true, true, false, false]);
});

test.run();
