import { correlateWithSweep, fixedSpread, monofrequencySweep, sweepToFrequencyData } from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import { builtInModel, createGrid, range, smoothModel } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { relativeError } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulateSurvey } from "../src/index.ts";

const model = builtInModel(createGrid({ nx: 161, nz: 61, dx: 15 }));
const survey = fixedSpread({
  sources: { first: 205, spacing: 0, count: 1, depth: 22 },
  receivers: { first: 310, spacing: 50, count: 41, depth: 28 },
});

async function helmholtz(medium, frequency) {
  const problem = { executor: inlineExecutor(), grid: model.grid, survey, velocityRange: range(model.velocity) };
  const modelling = await createSurveyModelling({ ...problem, frequency });
  const [values] = (await modelling.forward(medium)).data.values;
  modelling.dispose();
  return values;
}

test("a frequency taken from a simulated sweep record in a faulted model is the Helmholtz solution to 3%", async () => {
  const sweep = monofrequencySweep({ frequency: 5, duration: 2, dt: 0.008 });
  const time = { samples: 750, dt: 0.008, start: 0 };
  const raw = await simulateSurvey({ model, survey, wavelet: sweep, time }).recording();
  const record = correlateWithSweep(raw, sweep);
  for (const damping of [0, 1]) {
    const frequency = { frequency: 5, damping };
    const [values] = sweepToFrequencyData(record, sweep, { ...frequency, correlated: true }).values;
    const expected = await helmholtz(model, frequency);
    // The far half is much weaker than the near one, so it is held to the limit by itself.
    for (const first of [0, 40]) {
      const error = relativeError(values.subarray(first), expected.subarray(first));
      console.log(error);
      assert.ok(error < 0.03, `${error}`);
    }
    const withoutLayers = await helmholtz(smoothModel(model, { x: 200, z: 200 }), frequency);
    assert.ok(relativeError(values, withoutLayers) > 0.3);
  }
});

test.run();
