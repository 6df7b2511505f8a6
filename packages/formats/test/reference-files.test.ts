import { sharedData, testWithData } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { describe, readModel, readPanel, readRecording, readWavelet } from "../src/index.ts";
import { openFile } from "../src/node.ts";
import { refuses, tags, values } from "./fixtures.ts";

const open = (path) => openFile(sharedData(path));
const sizes = (name) => {
  const { traces, samples } = describe(open(`formats/${name}`));
  return [traces, samples];
};
const same = (a, b) => assert.is(values(open(`formats/${a}`)).join(), values(open(`formats/${b}`)).join(), a);
const gridOf = (path, options?) => Object.values(readModel(open(path), options).field.grid);

testWithData("the test files of segyio and ObsPy have their known sizes and values", () => {
  for (const name of ["small-lsb.sgy", "small.su", "small-lsb.su"]) same(name, "small.sgy");
  for (const name of ["1-lsb", "2-msb", "5-lsb", "6-msb"]) same(`format${name}.sgy`, "f3.sgy");
  for (const name of ["ibm_be", "ibm_le_ascii", "int16_be"]) same(`${name}.sgy`, `${name}.npy`);
  for (const [name, size] of Object.entries({
    small: [25, 50],
    f3: [414, 75],
    "format8-msb": [414, 75],
    "multi-text": [1, 1],
    "stanzas-known-count": [6, 4],
    "trace-header-extension1": [6, 4],
    "shot-gather": [61, 25],
    "delay-scalar": [1, 251],
    long: [3, 60000],
  }))
    assert.equal(sizes(`${name}.sgy`), size, name);
  const info = (name) => describe(open(`formats/${name}`));
  assert.equal(
    ["f3.sgy", "interval-neg-bin-pos-trace.sgy", "small.su"].map((name) => info(name).dt),
    [0.004, 0.004, undefined],
  );
  assert.is(info("delay-scalar.sgy").start, 1);
  const { panel } = readPanel(open("formats/shot-gather.sgy"));
  assert.is(new Set(Array.from({ length: 61 }, (_, i) => panel.header(i).record)).size, 4);
  refuses(() => info("text.sgy"), "no-traces");
  refuses(() => info("broken.sgy"), "truncated", /byte 10836, in trace 4/);
});

testWithData("the reference models have their known grids", () => {
  for (const name of ["true_velocity", "true_density", "start_smooth", "start_linear"]) {
    const { field, notes } = readModel(open(`surveys/marmousi_${name}.rsf`), {
      property: name === "true_density" ? "density" : "velocity",
    });
    assert.equal([Object.values(field.grid), notes], [[767, 251, 12, 12, 0, 0], []]);
  }
  assert.is(
    values(open("models/marmousi_vp_12m.f32"), { shape: [767, 251] }).join(),
    values(open("surveys/marmousi_true_velocity.rsf")).join(),
  );
  assert.equal(tags(readModel(open("models/marmousi_vp_12m.f32"), { shape: [251, 767], spacing: 12 })), [
    "swapped-axes",
  ]);
  assert.equal(tags(readModel(open("models/marmousi_vp_24m.txt"), { shape: [384, 122], spacing: 24 })), []);
  assert.equal(gridOf("models/marmousi_vp_4m_left1km.rsf"), [251, 751, 4, 4, 0, 0]);
  assert.equal(gridOf("models/seam_salt_vp_20m.rsf"), [1751, 151, 20, 20, 0, 200]);
  assert.equal(gridOf("formats/marmousi_f4.npy", { spacing: 10 }), [561, 173, 10, 10, 0, 0]);
  const { nx, nz, dx, dz, z0 } = describe(open("formats/den.rsf"));
  assert.equal([nx, nz, dx, dz, z0], [357, 401, 25, 4, 600]);
  refuses(() => readModel(open("formats/den.rsf")), "bad-cell");
});

testWithData("Marmousi2 is unpacked and converted from km/s", () => {
  const result = readModel(open("models/marmousi2_vp_1.25m.segy.gz"), { spacing: 1.25 });
  const { grid, data } = result.field;
  assert.equal([grid.nx, grid.nz, grid.x0, data[0], tags(result)], [13601, 2801, 0, 1500, ["units"]]);
});

testWithData("Marmousi2's density has the same size, and is in g/cm³", () => {
  const { panel } = readPanel(open("models/marmousi2_rho_1.25m.segy.gz"), { units: "g/cm3" });
  assert.equal(
    [panel.kind, panel.traces, panel.samples, Math.round(panel.read(0, 1)[0])],
    ["model", 13601, 2801, 1010],
  );
});

testWithData("the reference gathers have their known geometry", () => {
  const summary = (path, options?) => {
    const { survey, time } = readRecording(open(path), options).recording;
    const { source, receivers } = survey[0];
    return [survey.length, receivers.length, time.samples, time.dt, source.x, source.z, receivers[0].z];
  };
  assert.equal(summary("surveys/marmousi_survey.sgy"), [48, 192, 876, 0.008, 72, 24, 24]);
  for (const kind of ["constant", "variable"])
    assert.equal(summary(`surveys/marmousi_shot_${kind}_density.sgy`), [1, 192, 751, 0.004, 4584, 24, 24]);
  assert.equal(summary("gathers/viking_4shots.sgy"), [4, 120, 600, 0.004, 3237, 6, 10]);
  assert.equal(describe(open("gathers/viking_4shots.sgy")).geometry.offset, [-3237, -262]);
  assert.equal(summary("gathers/judi_shot_x250.sgy", { depths: "positive" }), [1, 99, 667, 0.00075, 250, 20, 50]);
  assert.equal(summary("gathers/judi_2shots.sgy"), [2, 120, 501, 0.002, 100, -20, -50]);
  const { traces, samples, dt } = describe(open("gathers/oz16.su"));
  assert.equal([traces, samples, dt], [48, 1325, 0.004]);
  refuses(() => readRecording(open("gathers/oz16.su")), "no-geometry");
  assert.equal(readWavelet(open("surveys/marmousi_wavelet.txt")).wavelet.time, { samples: 876, dt: 0.008, start: 0 });
});

test.run();
