import { test } from "uvu";
import * as assert from "uvu/assert";
import { BurstGain } from "../src/burst-gain.ts";

/** Bursts of 5 ms for the caller, who then waits so long. Gives the time of the last. */
function bursts(gain, from, waited, count = 24) {
  for (let i = 0; i < count; i++) gain.note(5, waited, from);
  return from;
}

test("short waits leave sharing worthwhile, and so do a few long ones", () => {
  const gain = new BurstGain();
  assert.ok(gain.isWorthSharing(bursts(gain, 0, 1.5, 240)));
  assert.ok(gain.isWorthSharing(bursts(gain, 0, 50, 23)));
});

test("the rest after long waits doubles up to a limit, and is short again once bursts have gained", () => {
  const gain = new BurstGain();
  let now = 0;
  const restAfter = (waited) => {
    const from = bursts(gain, now, waited);
    while (!gain.isWorthSharing(now)) now += 100;
    return now - from;
  };
  assert.equal([5, 5, 5, 5, 5, 5, 1, 5].map(restAfter), [500, 1000, 2000, 4000, 8000, 8000, 0, 500]);
});

test.run();
