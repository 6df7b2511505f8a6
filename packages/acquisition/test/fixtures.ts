import { relativeError, seededRandom } from "@ewald/testing";
import * as assert from "uvu/assert";
import { analyticTrace } from "../src/index.ts";

export const time = { samples: 500, dt: 0.004, start: 0 };

export const shotWith = (offsets) => ({ source: { x: 0, z: 10 }, receivers: offsets.map((x) => ({ x, z: 10 })) });

/** A gather whose samples are `value(offset, t)`. */
export function gatherOf(offsets, value, axis = time) {
  const data = Float32Array.from({ length: offsets.length * axis.samples }, (_, i) =>
    value(offsets[Math.floor(i / axis.samples)], axis.start + (i % axis.samples) * axis.dt),
  );
  return { shot: shotWith(offsets), time: axis, data };
}

/** The direct wave of a line source in water. */
export function directWave(offsets, wavelet, axis = time) {
  const data = Float32Array.from(offsets.flatMap((x) => [...analyticTrace(Math.abs(x), 1500, wavelet, axis)]));
  return { shot: shotWith(offsets), time: axis, data };
}

/** A 10 Hz Ricker wavelet that peaks at time zero. */
export function pulse(t) {
  const a = (Math.PI * 10 * t) ** 2;
  return (1 - 2 * a) * Math.exp(-a);
}

export function assertClose(actual, expected, tolerance) {
  const error = relativeError(actual, expected);
  assert.ok(error < tolerance, `the relative error is ${error}`);
}

export function assertWithin(value, least, greatest) {
  assert.ok(value >= least && value <= greatest, `${value} is not within ${least} to ${greatest}`);
}

export function assertAdjoint(operator, length) {
  const random = seededRandom(length);
  const x = Float32Array.from({ length }, random);
  const forward = operator.apply(x);
  const y = forward.map(random);
  const backward = operator.adjoint(y);
  const gap =
    forward.reduce((sum, value, i) => sum + value * y[i], 0) -
    backward.reduce((sum, value, i) => sum + value * x[i], 0);
  assert.ok(
    Math.abs(gap) <= 1e-6 * (Math.hypot(...forward) + Math.hypot(...backward)),
    `the dot products differ by ${gap}`,
  );
}

export function assertRefused(run, tag, message) {
  assert.throws(run, (error) => error.tag === tag && message.test(error.message));
}
