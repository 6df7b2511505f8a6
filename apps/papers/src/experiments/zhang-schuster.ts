import type { FrequencyData } from "@ewald/acquisition";
import { createField, createGrid, type EarthModel } from "@ewald/grid";
import type { Experiment } from "../experiment.ts";
import type { Lab } from "../lab.ts";
import { modelOf } from "../velocity-model.ts";

import {
  FREQUENCIES,
  focusing,
  imageMisfit,
  movedAgainst,
  published,
  record,
  shortOffsets,
  termOf,
  WATER,
} from "../zhang/setting.ts";

/** One flat bed at 600 m in 2000 m/s. Shots and receivers share their places, so two of the terms must be equal. */
async function oneReflector(lab: Lab): Promise<void> {
  const grid = createGrid({ nx: 81, nz: 37, dx: 25 });
  const survey = shortOffsets({ first: 62.5, spacing: 125, count: 16 });
  const uniform = (factor: number): EarthModel =>
    modelOf(createField(grid, (_, z) => (z < WATER ? 2000 : 2000 * factor)));
  const factors = [0.8, 0.85, 0.9, 0.95, 1];
  const { scans, slopes } = await lab.remember({ grid, survey, FREQUENCIES, focusing, factors }, async () => {
    const data = await record(survey, modelOf(createField(grid, (_, z) => (z === 600 ? 2300 : 2000))));
    const start = uniform(0.9);
    const scans: number[][] = [];
    for (const stage of [published, focusing]) {
      const term = await termOf(stage, data, start);
      scans.push([]);
      for (const factor of factors) scans[scans.length - 1].push((await term.evaluate(uniform(factor))).misfit);
      term.dispose();
    }

    const misfitOf = (given: FrequencyData[], model: EarthModel): Promise<number> =>
      imageMisfit(focusing, given, start, model);
    const [slower, faster] = [0.899, 0.901].map(uniform);
    const before = await record(survey, slower, start);
    const after = await record(survey, faster, start);
    const moved = (share: number): FrequencyData[] => movedAgainst(data, before, after, share);
    const whole = (await misfitOf(data, faster)) - (await misfitOf(data, slower));
    const throughData = (await misfitOf(moved(0.5), start)) - (await misfitOf(moved(-0.5), start));
    const differences = { source: (whole - throughData) / 2, receiver: (whole - throughData) / 2, data: throughData };
    const slopes: [string, number][] = [];
    for (const [name, difference] of Object.entries(differences)) {
      const term = await termOf({ ...focusing, terms: { source: 0, receiver: 0, data: 0, [name]: 1 } }, data, start);
      const { filtered } = await (await term.evaluate(start)).gradient({ parameters: ["velocity"] });
      const values = filtered?.velocity as Float32Array;
      slopes.push([
        name,
        values.reduce((sum, g, i) => sum + g * (faster.velocity[i] - slower.velocity[i]), 0) / difference,
      ]);
      term.dispose();
    }
    return { scans, slopes };
  });
  lab.table("Each term of the gradient, over its own finite difference", [
    ["Term", "Ratio"],
    ...slopes.map(([name, ratio]) => [name, ratio.toFixed(3)]),
  ]);
  lab.table("One reflector: each misfit of a model without it, over its value at the true velocity", [
    ["Velocity over the true one", ...factors],
    ...scans.map((values, i) => [
      ["As published", "Focus"][i],
      ...values.map((value) => (value / values[4]).toFixed(2)),
    ]),
  ]);
}

export const experiment: Experiment = { title: "Zhang and Schuster: the three terms", run: oneReflector };
