import { sep } from "node:path";
import { type FrequencyData, fixedSpread } from "@ewald/acquisition";
import { section } from "@ewald/figures";
import { builtInModel, createGrid, type EarthModel, litError, range, smoothModel } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { assessFit } from "@ewald/inversion";
import { phasePanel } from "../report/fit-panels.ts";
import { misfitCurve } from "../report/misfit-curve.ts";
import { modelPanels } from "../report/model-panels.ts";
import { followInversion } from "../run/follow.ts";
import { writeModel } from "../run/write-model.ts";
import type { Demo } from "./registry.ts";

export const description = "inverts a layered and faulted model from a smooth start";

const FREQUENCIES = [3, 4.2, 6, 8.5];

const velocityOf = ({ grid, velocity }: EarthModel) => ({ grid, data: velocity });

export const run: Demo["run"] = async (session, folder) => {
  const { grid, velocity } = builtInModel(createGrid({ nx: 401, nz: 121, dx: 15 }));
  const truth = { grid, velocity };
  const start = smoothModel(truth, { x: 500, z: 150 });
  const survey = fixedSpread({
    sources: { first: 100, spacing: 187, count: 32, depth: 20 },
    receivers: { first: 25, spacing: 50, count: 120, depth: 20 },
  });

  session.say("Making the data, on a finer grid than the inversion uses.");
  const data: FrequencyData[] = [];
  for (const frequency of FREQUENCIES) {
    const problem = { grid, survey, frequency: { frequency, damping: 0 }, velocityRange: range(velocity) };
    const modelling = await createSurveyModelling({ ...session.machine, ...problem });
    data.push((await modelling.forward(truth)).data);
    modelling.dispose();
  }

  const setting = { ...session.machine, data, start };
  const plan = FREQUENCIES.map((frequency) => ({ frequencies: [frequency], iterations: 12, offsetPower: 0.5 }));
  const { model, history } = await followInversion(session, { ...setting, plan });
  writeModel(folder + sep, model);
  const before = await assessFit({ ...setting, model: start });
  const after = await assessFit({ ...setting, model });
  const [first, last] = [start, model].map((found) => litError(velocityOf(found), velocityOf(truth)));
  return {
    title: "A layered and faulted model",
    summary: [`The velocity error fell from ${first.toFixed(0)} to ${last.toFixed(0)} m/s.`, after.summary],
    figures: { errorRatio: last / first },
    sections: [
      {
        heading: "Velocity",
        panels: [section(velocityOf(truth), { title: "True model" }), ...modelPanels("velocity", start, model, survey)],
      },
      { heading: "Misfit", panels: [misfitCurve(history)] },
      { heading: "Cycle skipping", panels: [phasePanel(before, "Start"), phasePanel(after, "Result")], columns: 2 },
    ],
  };
};
