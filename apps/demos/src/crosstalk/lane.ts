import { createRecording } from "@ewald/acquisition";
import { simultaneousPlan, twoStagePlan } from "@ewald/velocity-density";
import type { Entry } from "../contest/experiment.ts";
import { follow, type Update } from "../workers/follow.ts";

/** The scattered waves are faint, so the grid is finer than these frequencies would otherwise need. */
const band = { frequencies: [2, 3, 4.2], spacing: 75, offsetPower: 0.5, iterations: 30 };
const plan = twoStagePlan([band], { velocityAngles: [120], angleIterations: 5, densityIterations: 15 });

/** The simultaneous plan is made from the other, so it has the same data and iterations. */
export async function* crosstalkLane({ gathers, start, wavelet, byAngle }: Entry): AsyncGenerator<Update> {
  yield* follow({ data: createRecording(gathers), start, wavelet, plan: byAngle ? plan : simultaneousPlan(plan) });
}
