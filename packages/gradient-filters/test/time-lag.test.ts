import { createField } from "@ewald/grid";
import { relativeError } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gradientByAngle, timeLagFilter } from "../src/index.ts";
import { backend, backends, extensionByFft, grid, lowPassByFft, noise, velocity } from "./reference.ts";

const gradient = noise(grid, 1);
const common = { backend, velocity, frequency: 6 };

test("the mute in (K, k_ζ) is the stationary filter of each node's own velocity, on each back end", () => {
  const expected = extensionByFft(velocity, gradient, { frequency: 6, angle: 70, references: 25, symmetric: false });
  for (const backend of backends) {
    const error = relativeError(timeLagFilter({ ...common, backend, scatteringAngle: [0, 70] })(gradient), expected);
    assert.ok(error < 0.01, `${error}`);
  }
});

test("more lags come nearer to the exact filter of a constant velocity", () => {
  const expected = lowPassByFft(grid, gradient, (2 * Math.PI * 6) / 2000);
  const errors = [6, 12, 24].map((lags) =>
    relativeError(
      timeLagFilter({ ...common, velocity: createField(grid, 2000), scatteringAngle: [0, 60], lags })(gradient),
      expected,
    ),
  );
  assert.ok(errors[0] > errors[1] && errors[1] > errors[2] && errors[2] < 0.01, `${errors}`);
});

test("the lags sum back to the gradient where nothing is muted", () => {
  assert.ok(
    relativeError(timeLagFilter({ ...common, frequency: 500, scatteringAngle: [0, 170] })(gradient), gradient) < 0.01,
  );
  assert.equal(timeLagFilter({ ...common, scatteringAngle: [0, 180] })(gradient), gradient);
});

test("the bins of the gradient by angle are the filter's bands, and sum to the gradient", () => {
  const bins = gradientByAngle({ ...common, scatteringAngles: [0, 30, 90, 180] })(gradient);
  assert.equal(bins[1], timeLagFilter({ ...common, scatteringAngle: [30, 90] })(gradient));
  assert.ok(
    relativeError(
      gradient.map((_, i) => bins[0][i] + bins[1][i] + bins[2][i]),
      gradient,
    ) < 1e-6,
  );
});

test("too few lags, and limits that do not rise, are refused", () => {
  assert.throws(() => timeLagFilter({ ...common, scatteringAngle: [0, 30], lags: 2 }), /lags is 2/);
  assert.throws(() => gradientByAngle({ ...common, scatteringAngles: [0, 50, 40] }), /\[0,50,40\]/);
  assert.throws(() => gradientByAngle({ ...common, scatteringAngles: [30] }), /two or more/);
});

test.run();
