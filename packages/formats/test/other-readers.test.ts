import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { testIf } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeModel, encodeRecording } from "../src/index.ts";
import { writeAtomic } from "../src/node.ts";
import { contentsOf, model, recording, scratchFolder } from "./fixtures.ts";

const python = "/usr/bin/python3";
const script = `
import json, numpy as np, segyio
def traces(f):
    scaled = lambda h, byte, at: h[byte] / -h[at] if h[at] < 0 else h[byte] * h[at]
    places = [[scaled(h, 73, 71), scaled(h, 49, 69) - scaled(h, 45, 69), scaled(h, 81, 71), -scaled(h, 41, 69)] for h in f.header]
    return dict(data=f.trace.raw[:].ravel().tolist(), places=places, dt=f.header[0][117], delay=f.header[0][109])
shots, grid = segyio.open("d.sgy", ignore_geometry=True), segyio.open("v.sgy", ignore_geometry=True)
rsf = np.frombuffer(open("v.rsf", "rb").read().split(b"\\f\\f\\x04", 1)[1], "<f4")
models = [grid.trace.raw[:], np.load("v.npy").T, np.loadtxt("v.txt", "f4").T, rsf.reshape(12, 7), np.fromfile("v.f32", "<f4").reshape(12, 7)]
print(json.dumps(dict(
    gathers=[traces(shots), traces(segyio.su.open("d.su", ignore_geometry=True))], npy=np.load("d.npy").tolist(),
    times=shots.samples.tolist(), text=bytes(shots.text[0][:34]).decode(),
    models=[m.tolist() for m in models], x=[h[181] / -h[71] for h in grid.header], dz=grid.bin[3217])))`;

testIf(
  spawnSync(python, ["-c", "import numpy, segyio"]).status === 0,
  "segyio and numpy",
  "segyio and numpy read what we write, with the same values and geometry",
  () => {
    const folder = scratchFolder();
    for (const name of ["d.sgy", "d.su", "d.npy"]) writeAtomic(join(folder, name), encodeRecording(name, recording));
    for (const name of ["v.sgy", "v.npy", "v.txt", "v.rsf", "v.f32"])
      writeAtomic(join(folder, name), encodeModel(name, model));
    const found = JSON.parse(execFileSync(python, ["-c", script], { cwd: folder, encoding: "utf8" }));
    const runs = (values, length) =>
      Array.from({ length: values.length / length }, (_, i) => [...values.slice(i * length, (i + 1) * length)]);
    const data = contentsOf(recording).data.flat();
    const places = recording.survey.flatMap(({ source, receivers }) =>
      receivers.map(({ x, z }) => [source.x, source.z, x, z]),
    );
    assert.equal(found, {
      gathers: Array(2).fill({ data, places, dt: 2000, delay: -4 }),
      npy: runs(data, 5),
      times: [-4, -2, 0, 2, 4],
      text: "C 1 TRACES WRITTEN BY EWALD. LENGT",
      models: Array(5).fill(runs(model.data, 7)),
      x: Array.from({ length: 12 }, (_, i) => -100.5 + 12.5 * i),
      dz: 6250,
    });
  },
);

test.run();
