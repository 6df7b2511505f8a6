import { gzipSync } from "node:zlib";
import { createField, createGrid } from "@ewald/grid";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bytesSource, describe, readModel } from "../src/index.ts";
import { file, floats, model, npy, refuses, tags, values } from "./fixtures.ts";

const { nx, nz } = model.grid;
const placed = { spacing: [12.5, 6.25], origin: [-100.5, 20] };
const shaped = { ...placed, shape: [nx, nz] };
const columns = floats(model.data);
const byRow = Array.from(model.data, (_, i) => model.data[(i % nx) * nz + Math.floor(i / nx)]);
const axes = "n1=7 d1=6.25 o1=20 n2=12 d2=12.5 o2=-100.5";
const rsf = (header, data = columns) => file("v.rsf", `data_format="native_float" ${header}\n\f\f\x04`, data);
const same = (source, options?) => assert.equal(readModel(source, options).field, model);
const scaled = (factor) => rsf(axes, floats(model.data.map((value) => value * factor)));

test("RSF is read with an embedded or separate binary, xdr, text, repeated keys and comments", () => {
  same(rsf(`n1=99 d2=1\nsfwindow a/b: me@host\n\t${axes} title="n1=3 x"\n\t#n2=5\n`));
  same(rsf(`${axes} data_format=xdr_float`, Buffer.from(columns).swap32()));
  same(rsf(`${axes} data_format=native_double`, Buffer.from(Float64Array.from(model.data).buffer)));
  same(rsf(`${axes} data_format=ascii_float`, model.data.join("\n")));
  const header = Buffer.from(`${axes} esize=4 in="/gone/v.rsf@"\r\n`);
  same(bytesSource("v.H", header, [file("v.rsf@", Buffer.from(columns).swap32())]));
  refuses(() => readModel(bytesSource("v.rsf", header)), "no-binary", /Put "v.rsf@" beside/);
});

test("RSF axes in km are converted, and labels can put depth second", () => {
  const km = "n1=7 d1=0.00625 o1=0.02 n2=12 d2=0.0125 o2=-0.1005";
  for (const units of ["unit1=km unit2=km", 'label1="Depth (km)"', ""]) {
    same(rsf(`${km} ${units}`));
    assert.equal(tags(readModel(rsf(`${km} ${units}`))), ["units"]);
  }
  const turned = "n2=7 d2=6.25 o2=20 n1=12 d1=12.5 o1=-100.5";
  same(rsf(`${turned} label2=Depth`, floats(byRow)));
  same(rsf(turned, floats(byRow)), { transpose: true });
});

test("an RSF that is short, 3-D, complex or without spacing is refused", () => {
  refuses(() => readModel(rsf(axes, columns.subarray(0, 60))), "truncated", /336 bytes.*holds 60.*trace 3/);
  refuses(() => readModel(rsf(`${axes} n2=6 n3=2`)), "not-2d", /7 × 6 × 2/);
  refuses(() => readModel(rsf(`${axes} data_format=native_complex`)), "bad-header", /native_complex/);
  refuses(() => readModel(rsf(`${axes} d1=abc`)), "bad-header", /d1 is "abc"/);
  refuses(() => readModel(rsf("n1=7 n2=12")), "no-spacing", /--spacing/);
});

test("npy is (nz, nx) in C or Fortran order, f4 or f8, unless the shape or transpose says otherwise", () => {
  same(npy("<f4", false, [nz, nx], floats(byRow)), placed);
  same(npy("<f4", true, [nz, nx], columns), placed);
  same(npy(">f8", true, [1, nz, nx], Buffer.from(Float64Array.from(model.data).buffer).swap64()), placed);
  same(npy("<f4", false, [nx, nz], columns), shaped);
  same(npy("<f4", false, [nx, nz], columns), { ...placed, transpose: true });
  refuses(() => values(npy("|O", false, [2], "pickle")), "unsupported", /"\|O"/);
  refuses(() => readModel(npy("<f4", true, [nz, nx], columns), { ...placed, shape: [6, 14] }), "shape-mismatch");
});

test("raw values are read in either byte order, and refused with the sizes if they do not fit", () => {
  same(file("v.f32", columns), shaped);
  same(file("v.bin", Buffer.from(columns).swap32()), shaped);
  same(file("v.dat.gz", gzipSync(floats(byRow))), { ...shaped, transpose: true });
  refuses(() => readModel(file("v.f32", columns), { ...placed, shape: [12, 8] }), "shape-mismatch", /384 bytes.*336/);
  refuses(() => readModel(file("v.f32", columns), placed), "no-shape", /84 values.*--shape/);
  assert.is(describe(file("v.f32", columns)).samples, 84);
});

test("a text grid is a matrix, a run of values or a list of nodes", () => {
  const lines = (list, width) => list.map((value, i) => `${value}${(i + 1) % width ? " " : "\n"}`).join("");
  same(file("v.txt", lines(byRow, nx)), placed);
  for (const width of [1, 5, nz]) same(file("v.dat", lines([...model.data], width)), shaped);
  same(file("v.txt", lines([...model.data], 1).replaceAll(".", ",")), shaped);
  const nodes = byRow.map((value, i) => `${-100.5 + 12.5 * (i % nx)},${20 + 6.25 * Math.floor(i / nx)},${value}\n`);
  same(file("v.csv", ...nodes));
  same(file("v.csv", "X (m),Depth (m),Vp\n", ...nodes));
  refuses(() => readModel(file("v.csv", "x,z,vp\n", ...nodes.slice(1))), "bad-table", /83 rows/);
  refuses(() => readModel(file("v.txt", "1500 1500\n1600\n"), placed), "bad-table", /line 2 has 1 values/);
});

test("km/s and g/cm³ are converted and said; ft/s is by option", () => {
  for (const [factor, options, message] of [
    [1e-3, {}, /from km\/s to m\/s/],
    [1e-3, { property: "density", units: "ft/s" }, /from g\/cm3 to kg\/m3/],
    [1 / 0.3048, { units: "ft/s" }, /from ft\/s/],
  ]) {
    const { field, notes } = readModel(scaled(factor), options);
    assert.ok(field.data.every((value, i) => Math.abs(value - model.data[i]) < 1e-3));
    assert.match(notes[0].message, message);
  }
  assert.match(readModel(scaled(1 / 0.3048)).notes[0].message, /--units ft\/s/);
  refuses(() => readModel(scaled(1e-7)), "bad-units");
  assert.equal(tags(readModel(scaled(1e-2), { property: "quality" })), []);
});

test("a zero, negative or NaN cell is refused by its place", () => {
  for (const value of [0, -1, NaN])
    for (const property of ["velocity", "density"])
      refuses(
        () => readModel(rsf(axes, floats(model.data.with(16, value))), { property }),
        "bad-cell",
        new RegExp(`^v.rsf: .*${property} of ${value} at cell ix = 2, iz = 2`),
      );
});

test("axes that look swapped draw a warning with the evidence", () => {
  const { data } = createField(createGrid({ nx: 50, nz: 20, dx: 10 }), (x, z) => 1500 + 9 * z + x / 9);
  const notes = (options) => readModel(file("v.f32", floats(data)), { spacing: 10, ...options }).notes;
  assert.equal(notes({ shape: [50, 20] }), []);
  assert.match(
    notes({ shape: [20, 50] })[0].message,
    /look swapped: neighbouring columns differ by \d+.*--shape 50x20/,
  );
  assert.match(
    notes({ shape: [20, 50], transpose: true })[0].message,
    /changes by 1710 along x and only 54.4 with depth/,
  );
});

test("options that make no sense are refused by name", () => {
  for (const options of [
    { shape: [0, 3] },
    { spacing: -1 },
    { dt: NaN },
    { units: "mph" },
    {
      line: [
        [1, 1],
        [1, 1],
      ],
    },
  ])
    refuses(() => readModel(rsf(axes), options), "bad-option", new RegExp(Object.keys(options)[0]));
});

test.run();
