import { lab, rgb } from "d3-color";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { image, palette, section, toRgba, toSvg } from "../src/index.ts";
import { count, field, rasters, samples } from "./reading.ts";

test("sequential maps change steadily in lightness, and the cyclic map joins up and is never white", () => {
  const lightness = (colors) => palette(colors).map((color) => lab(rgb(...color)).l);
  for (const levels of [...["viridis", "cividis", "magma"].map(lightness), lightness("gray").reverse()])
    assert.ok(levels.slice(5).every((level, i) => level > levels[i]));
  assert.equal(palette("cyclic")[0], palette("cyclic")[254]);
  assert.ok(Math.max(...lightness("cyclic")) < 90);
});

test("pixels run row by row from the top, values past the range saturate, and NaN is transparent", () => {
  const input = samples([0, 5, 99, Number.NaN], 2, 2);
  const [low, middle, high] = [0, 127, 254].map((level) => [...palette("magma")[level], 255]);
  const blank = [255, 255, 255, 0];
  const options = { colors: "magma", range: [0, 10] };
  assert.equal([...toRgba(image(input, options)).data], [low, high, middle, blank].flat());
  const out = new Uint8ClampedArray(16);
  toRgba(image({ ...input, y: { ...input.y, up: true } }, options), out);
  assert.equal([...out], [middle, blank, low, high].flat());
});

test("a signed range is symmetric, and neither a spike nor a mute sets it", () => {
  for (const length of [1000, 300_000]) {
    const data = Float32Array.from({ length }, (_, i) => (i % 10 ? 0 : i / length));
    data[0] = -1e9;
    const [low, high] = toRgba(image(samples(data, length / 10, 10), { clip: 90 })).range;
    assert.ok(low === -high && Math.abs(high - 0.9) < 0.02);
  }
});

test("a constant field is drawn in the middle colour", () => {
  for (const panel of [section(field(2000)), section(field(0), { quantity: "gradient" })])
    assert.equal([...new Set(rasters(toSvg(panel))[0].data)], [127]);
});

test("velocities share a scale and one bar in a row, and gradients only when they name the same scale", () => {
  const peaks = (options) => {
    const svg = toSvg(
      [1, 2].map((gain) =>
        section(
          field((x) => gain * x),
          options,
        ),
      ),
      { columns: 2 },
    );
    return [...rasters(svg).map(({ data }) => Math.max(...data)), count(svg, "color-bar")];
  };
  assert.equal(peaks({}), [127, 254, 1]);
  assert.equal(peaks({ quantity: "gradient" }), [254, 254, 2]);
  assert.equal(peaks({ quantity: "gradient", scale: "both", clip: 100 }), [191, 254, 1]);
});

test("reducing a large field keeps long waves and removes those that would alias", () => {
  const swing = (wavelength) => {
    const wave = field((x) => Math.cos((2 * Math.PI * x) / (10 * wavelength)), 8000, 1);
    const [{ data, width }] = rasters(toSvg(section(wave, { range: [-1, 1] })));
    assert.ok(width < 1800);
    return Math.max(...data.subarray(3, -3).map((level) => Math.abs(level - 127))) / 127;
  };
  assert.ok(swing(200) > 0.98);
  for (const wavelength of [2, 3.3, 5.2, 7, 9]) assert.ok(swing(wavelength) < 0.04, `${wavelength} samples`);
});

test("phases are reduced as angles, and missing cells stay blank", () => {
  const data = Float32Array.from({ length: 6000 }, (_, i) => (i >= 3000 ? Number.NaN : i % 2 ? 3.13 : -3.13));
  const [{ data: levels, width }] = rasters(toSvg(image(samples(data, 6000, 1), { colors: "cyclic" })));
  assert.ok(levels.subarray(0, width / 2 - 1).every((level) => level < 2 || (level > 252 && level < 255)));
  assert.ok(levels.subarray(width / 2 + 1).every((level) => level === 255));
});

test.run();
