import type { Survey } from "@ewald/acquisition";
import { type Field, litError, smooth } from "@ewald/grid";
import { computeGradient, type FrequencyDomainStage } from "@ewald/problem";
import type { Lab } from "./lab.ts";
import { SMOOTHING } from "./long-wavelength-error.ts";
import { linearStart } from "./models.ts";
import { recordFrequencies } from "./record-frequencies.ts";
import { modelOf } from "./velocity-model.ts";

interface Trial {
  readonly truth: Field;
  readonly survey: Survey;
  readonly stage: FrequencyDomainStage;
}

/** The cosine between the long wavelengths of two fields, in the part of the model where errors are taken. */
function longWavelengthCosine(...fields: [Field, Field]): number {
  const [a, b] = fields.map((field) => smooth(field, SMOOTHING));
  const zero = { ...a, data: new Float32Array(a.data.length) };
  const [unitA, unitB] = [a, b].map((field) => {
    const size = litError(field, zero);
    return { ...field, data: field.data.map((value) => value / size) };
  });
  return 1 - litError(unitA, unitB) ** 2 / 2;
}

/**
 * How well a stage's first step points at the truth, if the earth lay only a `share` of the way from the start to it.
 * A small share leaves the same error to find with the same rays, and no cycle to skip.
 */
async function firstUpdate(
  lab: Lab,
  { truth, start, survey, stage }: Trial & { readonly start: Field },
  share: number,
): Promise<number> {
  const { grid } = truth;
  const error = truth.data.map((value, i) => value - start.data[i]);
  const earth = { grid, data: start.data.map((value, i) => value + share * error[i]) };
  const data = await recordFrequencies(lab, modelOf(earth), survey, stage.frequencies);
  const setting = { data, start: modelOf(start), stage };
  const { filtered } = await lab.remember(setting, () => computeGradient(setting));
  const step = (filtered.velocity as Float32Array).map((value) => -value);
  return longWavelengthCosine({ grid, data: step }, { grid, data: error });
}

/** Prints that cosine from linear starts, with the whole error and with a tenth of it. */
export async function whySomeStartsFail(lab: Lab, trial: Trial, bottoms: readonly number[]): Promise<void> {
  const rows: (string | number)[][] = [["The error", ...bottoms]];
  for (const [name, share] of [
    ["Whole", 1],
    ["A tenth", 0.1],
  ] as const) {
    const cosines = [];
    for (const bottom of bottoms)
      cosines.push(await firstUpdate(lab, { ...trial, start: linearStart(trial.truth.grid, bottom) }, share));
    rows.push([name, ...cosines]);
  }
  lab.table("The cosine between the first filtered step and the error, by the start's bottom", rows);
}
