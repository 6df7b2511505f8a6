import { createField, createGrid } from "@ewald/grid";
import { computeGradient, type FrequencyDomainStage, frequencyScaling } from "@ewald/problem";
import type { Experiment } from "../experiment.ts";
import type { Lab } from "../lab.ts";
import { recordFrequencies } from "../record-frequencies.ts";
import { modelOf } from "../velocity-model.ts";

type Keys = Partial<FrequencyDomainStage>;

const dot = (a: Float32Array, b: Float32Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** One source and one receiver, 3 km apart in a uniform medium, and a start that is too slow. */
async function oneWavepath(lab: Lab): Promise<void> {
  const grid = createGrid({ nx: 81, nz: 61, dx: 50 });
  const survey = [{ source: { x: 500, z: 1500 }, receivers: [{ x: 3500, z: 1500 }] }];
  const data = await recordFrequencies(lab, modelOf(createField(grid, 2000)), survey, [2.5, 5]);
  const stages: Record<string, Keys & { frequencies: number[] }> = {
    "5 Hz": { frequencies: [5] },
    "5 Hz scaled to 2.5 Hz": { frequencies: [5], filter: frequencyScaling({ frequency: 2.5 }) },
    "2.5 Hz": { frequencies: [2.5] },
  };
  const update = async (percent: number, keys: (typeof stages)[string]): Promise<Float32Array> => {
    const start = modelOf(createField(grid, 2000 * (1 - percent / 100)));
    const setting = { data, start, stage: { ...keys, spacing: 50, source: "known" as const } };
    const { filtered } = await lab.remember(setting, () => computeGradient(setting));
    return (filtered.velocity as Float32Array).map((value) => -value);
  };
  const right = createField(grid, 1).data;
  const percents = [2, 4, 6, 8, 10, 12, 14];
  const rows = [];
  for (const [name, keys] of Object.entries(stages)) {
    const signs = [];
    for (const percent of percents) signs.push(dot(await update(percent, keys), right) > 0 ? "right" : "wrong");
    rows.push([name, ...signs]);
  }
  lab.table("The sign of the mean update along one wavepath, by how much too slow the start is", [
    ["Data", ...percents.map((percent) => `${percent}%`)],
    ...rows,
  ]);
}

export const experiment: Experiment = { title: "Kazei and others: one wavepath", run: oneWavepath };
