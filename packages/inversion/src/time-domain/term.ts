import type { Wavelet } from "@ewald/acquisition";
import { type EarthModel, InputError, range, resampleModel } from "@ewald/grid";
import { firstArrivals } from "../first-arrivals.ts";
import { beyondNearField, offsetWindow, product } from "../frequency-domain/weights.ts";
import type { GradientRequest, Term } from "../objective.ts";
import type { Context } from "../setting.ts";
import { velocityRange } from "../solver-grid.ts";
import { gradientRequest } from "../stage-objective.ts";
import { createAcceptance } from "./acceptance.ts";
import { compareTask, type ShotData } from "./compare-task.ts";
import { estimateWavelets } from "./estimate-wavelets.ts";
import { createReader, type Selection, select } from "./observed.ts";
import { createProcessing } from "./processing.ts";
import { type Setup, setUp } from "./set-up.ts";
import type { TimeDomainOptions } from "./stage.ts";
import { sumShots } from "./sum-shots.ts";

/** The shots and traces that a stage fits. */
export function selectTraces(stage: TimeDomainOptions, setup: Setup): Selection[] {
  const { recording } = setup;
  const cell = Math.max(setup.solver.grid.dx, setup.solver.grid.dz);
  const selections = select(setup, product(offsetWindow(recording, stage), beyondNearField(recording, cell)));
  if (selections.length > 0) return selections;
  throw new InputError(
    "no-traces",
    `A time-domain stage has no trace ${stage.offsets ? `at offsets of ${stage.offsets.join(" to ")} m that is ` : ""}over a cell (${cell.toFixed(0)} m) from its source. Widen the offsets or refine the spacing.`,
  );
}

function createLoader(stage: TimeDomainOptions, setup: Setup): (selection: Selection, wavelet: Wavelet) => ShotData {
  const { misfit, norm, window, mute: lead } = stage;
  const { recording, fade, corners, source, frequency } = setup;
  const read = createReader(setup);
  return (selection, wavelet) => {
    const { index, channels } = selection;
    const times = lead !== undefined && channels.map((channel) => firstArrivals(recording, index)[channel] - lead);
    const mutes = [...(stage.mutes ?? []), ...(times ? [{ times, taper: 1 / frequency }] : [])];
    const processing = { fade, corners, window, mutes };
    const { gather, weights } = read(selection);
    gather.data.set(createProcessing(gather, processing).apply(new Float64Array(gather.data)));
    return { gather, weights, processing, wavelet, misfit, norm, source };
  };
}

const covers = (held: GradientRequest, wanted: GradientRequest): boolean =>
  JSON.stringify([held.parameters, held.bands]) === JSON.stringify([wanted.parameters, wanted.bands]) &&
  (held.illumination === true || !wanted.illumination);

/**
 * A worker holds the source wavefield of one shot alone, so a gradient asked for later costs a second forward run.
 * A trial that is likely to be accepted therefore computes its gradient at once.
 */
export async function createTerm(stage: TimeDomainOptions, first: EarthModel, context: Context): Promise<Term> {
  const { executor } = context;
  const setup = setUp(stage, first, context);
  const { grid } = setup.solver;
  const selections = selectTraces(stage, setup);
  const waveletOf = await estimateWavelets(setup, resampleModel(first, grid), executor);
  const load = createLoader(stage, setup);
  const shots = selections.map((selection) => executor.share(() => load(selection, waveletOf(selection.index))));

  const run = async (trial: EarthModel, request?: GradientRequest): ReturnType<typeof sumShots> => {
    const tooFast = range(trial.velocity)[1] > setup.solver.maxVelocity;
    const solver = tooFast ? { ...setup.solver, maxVelocity: velocityRange(trial)[1] } : setup.solver;
    const model = executor.share(() => trial);
    const inputs = shots.map((data) => ({ solver, model, data, request }));
    try {
      return await sumShots(executor.map(compareTask, inputs));
    } finally {
      executor.release(model);
    }
  };

  const acceptance = createAcceptance();
  let illumination = stage.illumination !== false;
  return {
    grid,
    frequency: setup.frequency,
    async evaluate(model) {
      const { likely, accept } = acceptance.trial();
      const ahead = likely ? { ...gradientRequest(stage), illumination } : undefined;
      illumination = false;
      const { misfit, result } = await run(model, ahead);
      return {
        misfit,
        async gradient(request) {
          accept();
          return ahead && covers(ahead, request) ? result : (await run(model, request)).result;
        },
      };
    },
    dispose() {
      for (const shot of shots) executor.release(shot);
    },
  };
}
