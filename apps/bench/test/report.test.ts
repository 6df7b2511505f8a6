import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { toJson, toTable } from "../src/report.ts";
import { serialSeconds } from "../src/runs/rows.ts";
import { plainIteration } from "../src/runs/time-run.ts";

const run = { workload: "t", backend: "native", scale: 1, seconds: { T3: 2, "T3.poynting": 2.5 }, peakBytes: 3e8 };
const runs = [run, { ...run, backend: "wasm", scale: 10, seconds: { T3: 70 } }];

test("JSON is flat, with the plain names for the first back end at the standard scale", () => {
  assert.equal(toJson(runs, { Y: 0.5 }), {
    backend: "native",
    T3: 2,
    "T3.poynting": 2.5,
    "t.peakMegabytes": 300,
    "T3.wasm.x10": 70,
    "t.peakMegabytes.wasm.x10": 300,
    Y: 0.5,
  });
});

test("the table holds a time against its baseline and its stem, at the standard scale alone", () => {
  const lines = toTable(runs, { Y: 0.5 }).split("\n");
  assert.match(lines[2], /^T3 .* 4\.00 × Y +300$/);
  assert.match(lines[3], /5\.00 × Y, 1\.25 × T3$/);
  assert.not.match(lines[4], "×");
});

const bench = (...words) =>
  spawnSync(
    process.execPath,
    ["--import", "tsx", fileURLToPath(new URL("../src/bench.ts", import.meta.url)), ...words],
    { encoding: "utf8" },
  );

test("the command runs a workload and prints nothing but its JSON", () => {
  const { status, stdout, stderr } = bench("helmholtz", "--scale", "0.001", "--json");
  assert.is(status, 0, stderr);
  assert.equal(Object.keys(JSON.parse(stdout)), [
    "backend",
    "H1.x0.001",
    "H1.factor.x0.001",
    "helmholtz.peakMegabytes.x0.001",
  ]);
});

test("an unknown workload or a bad scale is bad input", () => {
  for (const words of [["nothing"], ["--scale", "0"]]) assert.is(bench(...words).status, 2);
});

test("the serial part is nothing if two workers halve the time, and all of it if they gain nothing", () => {
  assert.equal([serialSeconds(10, 5), serialSeconds(10, 6), serialSeconds(10, 10)], [0, 2, 10]);
});

test("a plain iteration is not the quickest, which put its gradient off, nor the last", () => {
  assert.is(plainIteration([14, 20, 4, 21, 10, 4]), 10);
});

test.run();
