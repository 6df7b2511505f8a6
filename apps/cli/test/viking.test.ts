import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inlineExecutor } from "@ewald/executor";
import { readPanel } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import * as job from "@ewald/job";
import { sharedData, testSlow, testWithData } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { ewald, folderWith } from "./command.ts";

const page = readFileSync(new URL("../../../docs/field-data.md", import.meta.url), "utf8");
const keys = parse(/```yaml\n([^`]*)```/.exec(page)[1], { merge: true });

testSlow(
  "the how-to's job lowers a streamer shot's misfit, to the same bytes from a program, and images the sea floor",
  async () => {
    const folder = folderWith({
      "viking.json": JSON.stringify({ ...keys, plan: [{ ...keys.plan[0], iterations: 4 }] }),
    });
    const steps = "--kill-shots 1,2,3 --line-source --band-pass 4,7,35,45 --out clean.sgy".split(" ");
    await ewald(folder, ["preprocess", "--data", sharedData("gathers/viking_4shots.sgy"), ...steps]);
    const run = async (words) => (await ewald(folder, `${words} --workers 1 --json`)).events();

    const { peakTime } = (await run("wavelet viking.json --band 7,15 --duration 0.4 --out wavelet.txt")).at(-1);
    assert.ok(peakTime > 0 && peakTime < 0.25, `${peakTime}`);

    const misfits = (await run("invert viking.json --out run")).filter(({ type }) => type === "iteration");
    assert.ok(misfits.at(-1).misfit < 0.6 * misfits[0].misfit, JSON.stringify(misfits));

    const { model } = await job.run({ ...job.readJob(join(folder, "viking.json")), executor: inlineExecutor() });
    job.writeModel(join(folder, "program.rsf"), model);
    assert.ok(readFileSync(join(folder, "program.rsf")).equals(readFileSync(join(folder, "run/velocity.rsf"))));

    await run("migrate viking.json --velocity run/velocity.rsf --source common --band 8,20 --out image");
    const { grid, read } = readPanel(openFile(join(folder, "image/image.rsf"))).panel;
    // The free surface leaves a stripe in the first rows.
    const column = read(Math.round((2950 - grid.x0) / grid.dx), 1)
      .map(Math.abs)
      .fill(0, 0, 5);
    const depth = grid.dz * column.indexOf(Math.max(...column));
    assert.ok(Math.abs(depth - 360) < 50, `${depth}`);
  },
  testWithData,
);

test.run();
