import { describeSurvey, type Recording } from "@ewald/acquisition";
import { InputError, regrid } from "@ewald/grid";
import { createEikonal } from "@ewald/traveltime";
import { z } from "zod";
import type { Context, ObjectiveKind } from "../context.ts";
import { skipShotsSchema, stageKeys } from "../stages/stage-keys.ts";
import type { GradientResult } from "../term.ts";
import { MOST_SHOTS, pickedShots } from "./picked-shots.ts";

const traveltimeSchema = z.strictObject({
  objective: z.literal("traveltime"),
  skipShots: skipShotsSchema,
  ...stageKeys,
});

export type TraveltimeStage = z.input<typeof traveltimeSchema>;

/** Cells in the longest offset, along x and z, unless a stage has a `spacing`. */
const CELLS = { x: 90, z: 180 };
/** Residuals are in units of this share of a period, and beyond it their penalty grows linearly. */
const TOLERANCE = 0.15;

function gridOf(spacing: number | undefined, { start: { grid }, survey }: Context) {
  const farthest = describeSurvey(survey).offsets[1];
  return regrid(
    grid,
    spacing ?? Math.max(grid.dx, farthest / CELLS.x),
    spacing ?? Math.max(grid.dz, farthest / CELLS.z),
  );
}

/** The delay that the residuals share: the one that makes their penalty least. */
function commonDelay(residuals: Float64Array): number {
  let delay = residuals.toSorted()[residuals.length >> 1];
  for (let pass = 0; pass < 30; pass++) {
    let pull = 0;
    let stiffness = 0;
    for (const residual of residuals) {
      const weight = 1 / Math.sqrt(1 + (residual - delay) ** 2);
      pull += weight * (residual - delay);
      stiffness += weight;
    }
    delay += pull / stiffness;
  }
  return delay;
}

/** First-arrival tomography: picks the traces, and fits the eikonal equation's times to them but for the wavelet's delay. */
export const traveltime: ObjectiveKind<z.output<typeof traveltimeSchema>> = {
  name: "traveltime",
  schema: traveltimeSchema,
  linearised: true,
  describe: () => "first-arrival times",

  cost({ spacing, parameters }, context) {
    if (!("survey" in context.data) || parameters.some((name) => name !== "velocity"))
      throw new InputError("bad-stage", "A traveltime stage needs traces to pick, and can update only the velocity.");
    const { nx, nz } = gridOf(spacing, context);
    const nodes = nx * nz * Math.min(MOST_SHOTS, context.survey.length);
    return { seconds: 3e-7 * nodes, bytes: 80 * nodes };
  },

  async terms({ spacing, skipShots = [] }, _, context) {
    const { shots, period } = await pickedShots(context.data as Recording, skipShots, context);
    const grid = gridOf(spacing, context);
    const survey = shots.map((picks) => ({ source: picks[0].source, receivers: picks.map((pick) => pick.receiver) }));
    const eikonal = createEikonal({ grid, survey });
    const picked = Float64Array.from(shots.flat(), ({ time }) => time);
    const unit = TOLERANCE * period;
    // A residual of a whole period gives a misfit of about 1.
    const share = TOLERANCE / picked.length;
    return [
      {
        grid,
        frequency: 1 / period,
        async evaluate({ velocity }) {
          const { times, jacobian } = eikonal.linearize(velocity.map((value) => 1 / value));
          const residuals = times.map((time, i) => (time - picked[i]) / unit);
          const delay = commonDelay(residuals);
          const lengths = residuals.map((residual) => Math.sqrt(1 + (residual - delay) ** 2));
          /** From the derivative by each residual to that by velocity. */
          const back = (pulls: Float64Array): GradientResult => {
            const slopes = jacobian.adjoint(pulls);
            return { gradient: { velocity: velocity.map((value, i) => -slopes[i] / (value * value)) } };
          };
          const weighed = (misses: Float64Array, shift: number): Float64Array =>
            misses.map((r, i) => (share * (r - shift)) / (lengths[i] * unit));
          return {
            misfit: share * lengths.reduce((sum, length) => sum + length - 1, 0),
            gradient: async () => back(weighed(residuals, delay)),
            // That of reweighted least squares, in which the delay takes up the weighted mean.
            async curvature({ velocity: change = velocity }) {
              const moves = jacobian.apply(velocity.map((value, i) => -change[i] / (value * value * unit)));
              const mean = moves.reduce((sum, move, i) => sum + move / lengths[i], 0);
              return back(weighed(moves, mean / lengths.reduce((sum, length) => sum + 1 / length, 0)));
            },
          };
        },
        dispose() {},
      },
    ];
  },
};
