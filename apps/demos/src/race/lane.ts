import { createRecording } from "@ewald/acquisition";
import { planInversion } from "@ewald/inversion";
import type { Entry } from "../contest/experiment.ts";
import { follow, type Update } from "../workers/follow.ts";

/** In Hz; it keeps the race short. */
const MAX_FREQUENCY = 9;

/** The planner gives both strategies the same band, and the conventional one as many iterations as its longest plan. */
export async function* raceLane({ gathers, start, wavelet, byAngle }: Entry): AsyncGenerator<Update> {
  const setting = { data: createRecording(gathers), start, wavelet };
  const strategy = byAngle ? "auto" : "conventional";
  const { plan } = await planInversion({ ...setting, strategy, maxFrequency: MAX_FREQUENCY });
  yield* follow({ ...setting, plan });
}
