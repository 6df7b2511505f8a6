import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { programs } from "./release-0.1.0/programs.ts";

const results = JSON.parse(readFileSync(new URL("release-0.1.0/results.json", import.meta.url), "utf8"));

const tolerances = {
  // The default grid is coarser now, which makes the update 3% larger for the same misfits.
  "a time-domain plan": [0.01, 0.01, 0.01, 0.04, 0.04],
  // Traces are filtered in single precision, and 0.1.0 took double.
  "a time-domain plan with that release's step error written out": Array(5).fill(1e-4),
};

/**
 * The misfits of stages with a slant stack, and of those after them. That release added the stacks of the absorbing
 * layers to the model's edges, where they held the steps back, so these must be lower now and what follows them differs.
 */
const corrected = { "a plan for frequency data under a free surface": [1], "velocity and density": [3, 4, 5] };

for (const [name, program] of Object.entries(programs))
  test(`a program for 0.1.0 gives that release's numbers: ${name}`, async () => {
    const found = await program();
    assert.is(found.length, results[name].length);
    for (const i of corrected[name] ?? []) assert.ok(found[i] < results[name][i], `${i}: ${found[i]} is no lower`);
    for (const [i, expected] of results[name].slice(0, corrected[name]?.[0]).entries())
      assert.ok(
        Math.abs(found[i] - expected) <= (tolerances[name]?.[i] ?? 1e-5) * Math.abs(expected),
        `${i}: ${found[i]} is not ${expected}`,
      );
  });

test.run();
