import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ewald, folderWith } from "./command.ts";

async function demo(name) {
  const done = (await ewald(folderWith(), `demo ${name} --workers 1 --json`)).events().at(-1);
  assert.match(readFileSync(done.report, "utf8"), "<svg");
  return done;
}

const near = (value, expected, tolerance) =>
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not within ${tolerance} of ${expected}`);

const degrees = (x, z) => (180 / Math.PI) * Math.atan2(z, x);

test("a kernel ends where straight rays meet at its band's limit, to half a wavelength", async () => {
  const { kernels } = await demo("kernels");
  assert.is(kernels.length, 12);
  for (const { frequency, angle, reach } of kernels)
    if (angle === 180) assert.is(reach, undefined);
    else near(reach, 1050 * Math.tan((angle * Math.PI) / 360), 1000 / frequency);
});

test("slowness peaks lie on the dispersion circle, in the directions of the direct and the reflected ray", async () => {
  const { points } = await demo("slowness");
  for (const { velocity, waves } of points) for (const wave of waves) near(wave.velocity / velocity, 1, 0.03);
  const [{ point, waves }, inSalt] = points;
  assert.equal([waves.length, inSalt.waves.length], [2, 1]);
  // The source is at (1200, 100), and its mirror image in the top of the salt is 2900 m deep.
  near(waves[0].direction, degrees(point.x - 1200, point.z - 100), 2);
  near(waves[1].direction, degrees(point.x - 1200, point.z - 2900), 2);
});

test("narrow bands spread the box's update downward, and only offsets that do not skip give it the right sign", async () => {
  const { updates } = await demo("box");
  for (const { angle, near: unskipped, shallow, deep } of updates) {
    assert.ok(unskipped ? shallow < -0.3 : shallow > 0.3, `${shallow} at ${angle}°`);
    if (angle === 180) near(deep / shallow, 0, 0.1);
    if (angle === 1) near(deep / shallow, 1, 0.1);
  }
});

test.run();
