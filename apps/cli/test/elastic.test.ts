import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readModel } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { testSlow } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ewald, folderWith } from "./command.ts";

const grid = "grid: { nx: 61, nz: 24, dx: 20, dz: 20 }";
const band = "frequencies: [5, 6.5], damping: 1, smoothGradient: { x: 100, z: 40 }";

testSlow(
  "an elastic plan starts from --shear-start, gives the same bytes on two workers, and reports its resolution",
  async () => {
    const folder = folderWith({
      "truth.yaml": `start: { ${grid}, profile: [2400] }`,
      "job.yaml": `start: { ${grid}, profile: [2400] }
wavelet: { ricker: 5 }
plan:
  - { ${band}, elastic: {}, parameters: [velocity, shear], iterations: 2, filter: { kind: poynting, scatteringAngle: [0, 120] } }
  - { ${band}, elastic: {}, parameters: [shear], iterations: 3 }
`,
    });
    const survey = "--sources 110,490,3,100 --receivers 10,50,24,100 --duration 1.6 --interval 0.008";
    const force = "--source-kind vertical-force --receiver-kind vertical-velocity";
    await ewald(
      folder,
      `simulate truth.yaml --shear 1400 --q 60 --ricker 5 ${survey} ${force} --workers 1 --out shots.sgy`,
    );
    for (const workers of [1, 2])
      await ewald(
        folder,
        `invert job.yaml --data shots.sgy ${force} --land false --physics elastic --shear-start 1340 --quality 60 --workers ${workers} --out run${workers}`,
      );
    for (const name of ["velocity.rsf", "shear.rsf"])
      assert.ok(readFileSync(join(folder, "run1", name)).equals(readFileSync(join(folder, "run2", name))), name);
    const { data } = readModel(openFile(join(folder, "run1/shear.rsf")), { property: "shear" }).field;
    assert.ok(Math.abs(data[30 * 24 + 5] - 1400) < 25, `${data[30 * 24 + 5]}`);
    assert.match(readFileSync(join(folder, "run1/report.html"), "utf8"), "Crosstalk into shear");
  },
);

test.run();
