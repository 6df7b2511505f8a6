import {
  addMatchingSums,
  createMatchingFilter,
  type MatchingSums,
  matchingSums,
  preprocessGather,
  type Wavelet,
} from "@ewald/acquisition";
import { InputError } from "@ewald/grid";
import { loadBackend } from "@ewald/kernel";
import { nearSourceWeights } from "@ewald/misfits";
import { velocityRange } from "@ewald/modelling";
import { simulateShots } from "@ewald/modelling/internal";
import type { Context } from "../context.ts";
import { createReader, select } from "./observed.ts";
import type { Setup } from "./set-up.ts";
import { createTraceTransform } from "./trace-transform.ts";

/** The pulse is weak at both ends of the band, where it must still be divided out. */
const STABILISATION = 1e-6;

/** The sums of the shots that have live traces near their source, by their place in the survey. */
async function nearSums(setup: Setup, { executor, backend }: Context): Promise<Map<number, MatchingSums>> {
  const { recording, solver, model, wavelet, fade } = setup;
  const scales = {
    wavelength: velocityRange(model)[0] / setup.frequency,
    spacing: Math.max(solver.grid.dx, solver.grid.dz),
  };
  const near = select(setup, nearSourceWeights(recording, scales));
  const read = createReader(setup, createTraceTransform(await loadBackend(backend), solver.time));
  const sums = new Map<number, MatchingSums>();
  let place = 0;
  for await (const unit of simulateShots(
    executor,
    { solver, model },
    near.map(({ shot }) => shot),
    wavelet,
  )) {
    const selection = near[place++];
    const { gather, weights } = read(selection);
    const [predicted, observed] = [unit, gather].map((whole) => preprocessGather(whole, { window: fade }));
    if (weights.some((weight) => weight > 0)) sums.set(selection.index, matchingSums(predicted, observed, { weights }));
  }
  return sums;
}

/**
 * Each shot's low-passed wavelet, estimated in a stage's first model from the traces nearest the source, where a poor
 * model is least wrong. It holds the source's delay, so that a mute falls on the same events in both data.
 */
export async function estimateWavelets(setup: Setup, context: Context): Promise<(shot: number) => Wavelet> {
  const { source, wavelet } = setup;
  if (source === "known") return () => wavelet;
  const sums = await nearSums(setup, context);
  if (sums.size === 0)
    throw new InputError(
      "no-traces",
      `The wavelet cannot be estimated: no shot has a live trace near its source and more than ${setup.solver.grid.dx.toFixed(0)} m (a cell) from it. Give a wavelet, or refine the spacing.`,
    );
  const all = [...sums.values()].reduce(addMatchingSums);
  if (source === "scaled") {
    const factor =
      all.power.reduce((sum, _, bin) => sum + all.cross[2 * bin], 0) / all.power.reduce((sum, power) => sum + power);
    const scaled = { ...wavelet, data: wavelet.data.map((sample) => factor * sample) };
    return () => scaled;
  }
  const matched = (of: MatchingSums): Wavelet =>
    createMatchingFilter(of, { stabilisation: STABILISATION }).applyToWavelet(wavelet);
  const common = matched(all);
  const own = new Map(source === "per-shot" ? [...sums].map(([shot, of]) => [shot, matched(of)]) : []);
  return (shot) => own.get(shot) ?? common;
}
