import { ricker } from "@ewald/acquisition";
import { createField, createGrid } from "@ewald/grid";
import { relativeError } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulateSurvey } from "../src/index.ts";

/** Water over rock, with the floor at 110 m. */
function earth(nz, dz) {
  const grid = createGrid({ nx: 61, nz, dx: 10, dz });
  const field = (water, rock) => createField(grid, (_, z) => (z < 110 ? water : rock)).data;
  return { grid, velocity: field(1500, 2200), shear: field(0, 1200), density: field(1000, 2000) };
}

const time = { samples: 100, dt: 0.008, start: 0 };
const survey = [{ source: { x: 100, z: 40 }, receivers: [300, 400, 500].map((x) => ({ x, z: 40 })) }];
const simulate = (model, peakFrequency) =>
  simulateSurvey({ model, survey, time, freeSurface: true, wavelet: ricker({ peakFrequency, dt: 0.002 }) });

test("a sea floor stays in its place when the rows are refined", async () => {
  const [refined, fine] = [earth(16, 20), earth(76, 4)].map((model) => simulate(model, 10));
  assert.is(refined.grid.nz, 46);
  const [a, b] = [await refined.recording(), await fine.recording()].map((one) => one.gather(0).data);
  assert.ok(relativeError(a, b) < 0.03, `${relativeError(a, b)}`);
});

test("a grid with a sea floor is kept while it still works, with a note", () => {
  const model = earth(16, 20);
  const { grid, notes } = simulate(model, 6.5);
  assert.equal(grid, model.grid);
  assert.match(notes[0], /highest frequencies will be dispersed/);
});

test.run();
