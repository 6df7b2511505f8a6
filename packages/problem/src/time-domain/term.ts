import type { Wavelet } from "@ewald/acquisition";
import { type EarthModel, InputError, range } from "@ewald/grid";
import { loadBackend } from "@ewald/kernel";
import { curvatureOf, type Data, traceWeights } from "@ewald/misfits";
import { modelling, timeDomain } from "@ewald/modelling";
import { gradientSum, mapShots } from "@ewald/modelling/internal";
import type { Context } from "../context.ts";
import { firstArrivals } from "../first-arrivals.ts";
import type { Comparison, GradientRequest, Term, TermValue } from "../term.ts";
import { createAcceptance } from "./acceptance.ts";
import { compareShot, compareTask, type ShotData } from "./compare-task.ts";
import { estimateWavelets } from "./estimate-wavelets.ts";
import { createReader, type Selection, select } from "./observed.ts";
import { createProcessing } from "./processing.ts";
import { type Setup, setUp } from "./set-up.ts";
import type { TimeDomainOptions } from "./stage.ts";
import { createTraceTransform, type TraceTransform } from "./trace-transform.ts";

/** The shots and traces that a stage fits. */
export function selectTraces(stage: TimeDomainOptions, setup: Setup): Selection[] {
  return select(setup, traceWeights(setup.recording, stage, Math.max(setup.solver.grid.dx, setup.solver.grid.dz)));
}

function createLoader(
  stage: TimeDomainOptions,
  setup: Setup,
  context: Context,
  transform: TraceTransform,
): (selection: Selection, wavelet: Wavelet, unit: number) => ShotData {
  const { misfit, norm, window, mute: lead } = stage;
  const { recording, fade, corners, source, frequency } = setup;
  const read = createReader(setup, transform);
  return (selection, wavelet, unit) => {
    const { index, channels } = selection;
    const times =
      lead !== undefined && channels.map((channel) => firstArrivals(recording, index, context)[channel] - lead);
    const mutes = [...(stage.mutes ?? []), ...(times ? [{ times, taper: 1 / frequency }] : [])];
    const processing = { fade, corners, window, mutes };
    const { gather, weights } = read(selection);
    if (unit !== 1) gather.data.set(gather.data.map((value) => value / unit));
    gather.data.set(createProcessing(gather, processing, transform).apply(new Float64Array(gather.data)));
    return { gather, weights, processing, wavelet, misfit, norm, source };
  };
}

/**
 * What to divide the data and the wavelets by, so that the squares of wavefields stay within single precision. It is a power
 * of two, which rounds nothing, and the misfit is relative.
 */
function unitOf(wavelets: readonly Wavelet[]): number {
  const peak = range(wavelets.flatMap(({ data }) => range(data)).map(Math.abs))[1];
  const exponent = Math.round(Math.log2(peak));
  return Number.isFinite(exponent) && Math.abs(exponent) > 16 ? 2 ** exponent : 1;
}

const covers = (held: GradientRequest, wanted: GradientRequest): boolean =>
  JSON.stringify([held.parameters, held.bands]) === JSON.stringify([wanted.parameters, wanted.bands]) &&
  (held.illumination === true || !wanted.illumination);

/** The survey's misfit is the sum of the shots' values over the sum of their energies. */
function totalOf(shots: readonly { value: number; energy: number }[]): { misfit: number; energy: number } {
  const energy = shots.reduce((sum, shot) => sum + shot.energy, 0);
  if (energy > 0) return { misfit: shots.reduce((sum, shot) => sum + shot.value, 0) / energy, energy };
  throw new InputError(
    "no-traces",
    "Nothing is left of the data after the stage's offsets, window and mutes. Widen them.",
  );
}

/**
 * A worker holds the source wavefield of one shot alone, so a gradient asked for later costs a second forward run.
 * A trial that is likely to be accepted therefore computes its gradient at once.
 */
export async function createTerm(stage: TimeDomainOptions, first: EarthModel, context: Context): Promise<Term> {
  const { executor } = context;
  const setup = setUp(stage, first, context);
  const { grid, time } = setup.solver;
  const selections = selectTraces(stage, setup);
  const waveletOf = await estimateWavelets(setup, context);
  const transform = createTraceTransform(await loadBackend(context.backend), time);
  const loader = createLoader(stage, setup, context, transform);
  const own = selections.map(({ index }) => waveletOf(index));
  const unit = unitOf(own);
  const wavelets = unit === 1 ? own : own.map(({ time, data }) => ({ time, data: data.map((value) => value / unit) }));
  const load = (i: number): ShotData => loader(selections[i], wavelets[i], unit);
  const shots = selections.map((_, i) => executor.share(() => load(i)));

  const run = async (model: EarthModel, request?: GradientRequest) => {
    const sum = gradientSum();
    const values = [];
    const inputs = shots.map((data) => ({ data, request }));
    for await (const { derivatives, ...value } of mapShots(
      executor,
      compareTask,
      { solver: setup.solver, model },
      inputs,
    )) {
      values.push(value);
      if (derivatives) sum.add(derivatives, derivatives.scale);
    }
    const { misfit, energy } = totalOf(values);
    return { misfit, result: sum.result(energy) };
  };

  /** A function cannot go to a worker, so here the workers only model, and all the traces come to this thread. */
  const compareHere = async (model: EarthModel): Promise<Comparison & TermValue> => {
    const survey = selections.map(({ shot }) => shot);
    const F = modelling({ ...context, survey, solver: timeDomain({ ...setup.solver, wavelet: wavelets }) });
    const { data, jacobian } = await F.linearize(model);
    const all = data.map((simulated, i) => compareShot(load(i), simulated, transform, stage.ownMisfit));
    const { misfit, energy } = totalOf(all);
    const [predicted, observed, weights] = (["predicted", "observed", "weights"] as const).map((key) =>
      all.map((shot) => shot[key]),
    );
    let sources: Float64Array[] | undefined;
    const gradient: TermValue["gradient"] = (request) => {
      sources ??= all.map((shot) => shot.adjointSource().map((value) => value / energy));
      return jacobian.image(sources, request);
    };
    const sourcesAt = (near: Data): Data =>
      near.map((row, i) =>
        compareShot(load(i), row, transform, stage.ownMisfit)
          .adjointSource()
          .map((value) => value / energy),
      );
    const curvature: TermValue["curvature"] = async (change, request) =>
      jacobian.image(curvatureOf(sourcesAt, data, await jacobian.apply(change), F), request);
    const axes = { survey, frequency: setup.frequency, time, samples: time.samples, complex: false };
    return { ...axes, misfit, predicted, observed, weights, gradient, curvature };
  };

  const acceptance = createAcceptance();
  return {
    grid,
    frequency: setup.frequency,
    compare: compareHere,
    async evaluate(model, expected) {
      if (stage.ownMisfit || stage.optimizer === "gauss-newton") return compareHere(model);
      const { likely, accept } = acceptance.trial();
      const ahead = likely ? expected : undefined;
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
