import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRecording } from "@ewald/acquisition";
import { encodeRecording, readModel, readPicks } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { landLine, testSlow } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ewald, folderWith, refused, start } from "./command.ts";

const { gathers, exact, period } = landLine({ frequency: 62.5, shots: [0, 6, 12, 18, 23] });
const { samples } = gathers[0].time;
gathers[1].data.set(gathers[1].data.map((_, i) => (i % samples < 40 ? 0 : gathers[1].data[i - 40])));
const folder = folderWith({
  "line.sgy": encodeRecording("line.sgy", createRecording(gathers)),
  "hill.txt": "0 100\n20 101\n46 100.5\n",
  "other/run.json": '{"version":1,"inputs":{"data":"1"}}',
});
const read = (path) => readFileSync(join(folder, path), "latin1");
const filesOf = (run) => readdirSync(join(folder, run)).map((name) => [name, read(join(run, name))]);
const FIT = "tomography --picks picks.sgt --resamples 2 --json --out";

test("pick writes the onsets and a report, and names the shot that triggered early", async () => {
  const { stdout } = await ewald(folder, "pick --data line.sgy --topography hill.txt --out picks.sgt");
  assert.match(stdout, /Shot 2 \(record 2\) triggered 20 ms early/);
  const { picks } = readPicks(openFile(join(folder, "picks.sgt")));
  assert.ok(picks.length > 105 && picks[0].source.z === -100);
  assert.ok(picks.every(({ source, receiver, time }) => Math.abs(time - exact(source.x, receiver.x)) < period / 6));
  assert.is(read("picks.html").split('class="picks"').length - 1, 5);
});

test("tomography writes a run folder whose model has the line's x and minus its elevation", async () => {
  const done = (await ewald(folder, `${FIT} run`)).events().at(-1);
  assert.ok(done.type === "done" && done.rms < 1e-3, JSON.stringify(done));
  assert.equal(
    readdirSync(join(folder, "run")),
    "coverage.rsf history.jsonl job.yaml ray-density.rsf report.html run.json spread.rsf velocity.rsf".split(" "),
  );
  const { grid, data } = readModel(openFile(join(folder, "run/velocity.rsf"))).field;
  assert.ok(Math.abs(grid.z0 + 101) < 0.2 && Math.abs(grid.x0) < 0.3, JSON.stringify(grid));
  const at = (x, z) => data[Math.round((x - grid.x0) / grid.dx) * grid.nz + Math.round((z - grid.z0) / grid.dz)];
  assert.ok(Math.abs(at(20, -99.5) - 400) < 120 && at(20, -91) > 1400, `${at(20, -99.5)}, ${at(20, -91)}`);
  assert.match(read("run/report.html"), "Elevation (m)");
});

testSlow("a run that is stopped by SIGHUP, SIGTERM and SIGKILL in turn ends with the same bytes", async () => {
  for (const signal of ["SIGHUP", "SIGTERM", "SIGKILL"] as const) {
    const { child, prints, ended } = start(folder, `${FIT} stopped`);
    await prints(/"type":"tomography"/);
    child.kill(signal);
    await ended;
  }
  await ewald(folder, `${FIT} stopped`);
  assert.ok(JSON.stringify(filesOf("stopped")) === JSON.stringify(filesOf("run")));
});

test("another job's folder, no picks and an unknown kind of file are refused, and nothing is changed", async () => {
  const before = JSON.stringify(filesOf("run"));
  writeFileSync(join(folder, "moved.txt"), "0 50\n46 50\n");
  await refused(folder, `${FIT} run --topography moved.txt`, "another job", "topography");
  await refused(folder, `${FIT} other`, "another job");
  await refused(folder, "tomography --out none", "--picks", "--data");
  await refused(folder, "pick --data line.sgy --out picks.rsf", ".sgt");
  assert.ok(JSON.stringify(filesOf("run")) === before);
});

test.run();
