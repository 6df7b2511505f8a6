import { section } from "@ewald/figures";
import { type EarthModel, litError } from "@ewald/grid";
import type { Experiment } from "../experiment.ts";
import { longWavelengthError } from "../long-wavelength-error.ts";
import { firstStage, SIDES, WHOLE_BAND } from "../luo/wu-stages.ts";
import { startOf, wuSurvey } from "../luo/wu-survey.ts";
import { velocityOf } from "../velocity-model.ts";

/** The line to this velocity is about the nearest to Marmousi's trend. */
const BOTTOM = 4000;

export const experiment: Experiment = {
  title: "Luo and Wu: small angles first, with all their shots and their whole band",
  async run(lab) {
    const wu = await wuSurvey(lab);
    const truth = velocityOf(wu.truth);
    const start = startOf(wu, BOTTOM, 0);
    const longError = longWavelengthError(truth);
    const draw = (model: EarthModel, title: string) => section(velocityOf(model), { title, range: [1500, 4500] });
    const rows: (string | number)[][] = [
      ["Side", "Start", "After 15 iterations", "30", "45", "All wavelengths, start and end"],
    ];
    const panels = [draw(wu.truth, "Marmousi (IFP)")];
    for (const side of SIDES) {
      const models = [start, ...(await firstStage(lab, wu, start, side, { band: WHOLE_BAND, offsetPower: 0.5 }))];
      const whole = [start, models[3]].map((model) => Math.round(litError(velocityOf(model), truth)));
      rows.push([side, ...models.map((model) => Math.round(longError(model))), whole.join(", ")]);
      panels.push(draw(models[3], side));
    }
    lab.table("The long-wavelength error in m/s", rows);
    await lab.picture(panels);
  },
};
