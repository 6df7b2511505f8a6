import { relativeError, seededRandom } from "@ewald/testing";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createFft, createRealFft, fftFrequencies, fftLength } from "../src/index.ts";

const shapes = fc.array(fc.constantFrom(1, 2, 4, 8), { minLength: 1, maxLength: 3 });
const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

function plainTransform(shape, data) {
  const places = Array.from({ length: sizeOf(shape) }, (_, i) =>
    shape.map((n, axis) => Math.floor(i / sizeOf(shape.slice(axis + 1))) % n),
  );
  return places.flatMap((k) => {
    let [re, im] = [0, 0];
    for (const [i, x] of places.entries()) {
      const phase = -2 * Math.PI * shape.reduce((sum, n, axis) => sum + (k[axis] * x[axis]) / n, 0);
      re += data[2 * i] * Math.cos(phase) - data[2 * i + 1] * Math.sin(phase);
      im += data[2 * i] * Math.sin(phase) + data[2 * i + 1] * Math.cos(phase);
    }
    return [re, im];
  });
}

test("a complex transform in one to three dimensions equals its defining sum, and its inverse undoes it", () => {
  const property = fc.property(shapes, fc.nat(), (shape, seed) => {
    const data = Float64Array.from({ length: 2 * sizeOf(shape) }, seededRandom(seed));
    const fft = createFft(shape);
    const spectrum = fft.forward(data.slice());
    assert.ok(relativeError(spectrum, plainTransform(shape, data)) < 1e-12);
    assert.ok(relativeError(fft.inverse(spectrum), data) < 1e-12);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a real transform is the lower half of the complex one, and its inverse leaves the spectrum alone", () => {
  const property = fc.property(shapes, fc.constantFrom(2, 4, 8, 64), (lengths, n) => {
    const shape = [...lengths.slice(1), n];
    const data = Float64Array.from({ length: sizeOf(shape) }, seededRandom(n));
    const full = createFft(shape).forward(Float64Array.from([...data].flatMap((value) => [value, 0])));
    const fft = createRealFft(shape);
    const spectrum = fft.forward(data);
    assert.ok(relativeError(fft.inverse(spectrum), data) < 1e-12);
    assert.ok(
      relativeError(
        spectrum,
        full.filter((_, i) => i % (2 * n) < n + 2),
      ) < 1e-12,
    );
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
});

test("lengths round up to a power of two, and the upper bins are negative frequencies", () => {
  assert.equal([0, 2, 3, 512, 513].map(fftLength), [2, 2, 4, 512, 1024]);
  assert.equal([...fftFrequencies(4, 0.5)], [0, 0.5, -1, -0.5]);
});

test("a length that is no power of two and an array of the wrong size are refused", () => {
  assert.throws(() => createFft([4, 12]), /12 .* pad to 16/);
  assert.throws(() => createRealFft(12), /length 12/);
  assert.throws(() => createFft(4).forward(new Float64Array(4)), /has 4 numbers; the plan needs 8/);
});

test.run();
