import { type ComplexFrequency, waveletSpectrum } from "@ewald/acquisition";
import { boundaryOf, type EarthModel } from "@ewald/grid";
import type { Data } from "@ewald/misfits";
import { solverGrid, velocityRange } from "@ewald/modelling";
import { shotsAtOnce } from "@ewald/modelling/internal";
import { cacheOf } from "../cache.ts";
import type { Context } from "../context.ts";
import type { Cost, Term } from "../term.ts";
import { mendedAt } from "./mended.ts";
import type { TermSetup } from "./open-term.ts";
import { placeTerms } from "./place-terms.ts";
import { staysHere } from "./placement.ts";
import { withRock } from "./rock.ts";
import type { FrequencyDomainOptions } from "./stage.ts";
import { termCost } from "./term-cost.ts";

export const frequenciesOf = ({ frequencies, damping }: FrequencyDomainOptions): ComplexFrequency[] =>
  frequencies.map((frequency) => ({ frequency, damping }));

/** For each frequency, the coarsest grid that carries it and the velocities that its solver is set up for. */
function samplingOf(
  { pointsPerWavelength: points, verticalPointsPerWavelength: verticalPoints, spacing }: FrequencyDomainOptions,
  model: EarthModel,
  context: Context,
): (frequency: ComplexFrequency) => Pick<TermSetup, "grid" | "velocityRange" | "scales"> {
  const isStart = model === context.start;
  const range = isStart ? cacheOf(context)(model, "range", () => velocityRange(model)) : velocityRange(model);
  const absorbingTop = !context.freeSurface && !context.topography;
  // A spacing is judged by the start: a run that has begun is not refused halfway.
  const fewestPoints = isStart ? 3.5 : 0;
  return ({ frequency }) => {
    const grid = solverGrid(model, { frequency, points, verticalPoints, fewestPoints, spacing, absorbingTop });
    const scales = { wavelength: range[0] / frequency, spacing: Math.max(grid.dx, grid.dz) };
    return { grid, velocityRange: range, scales };
  };
}

export function helmholtzCost(stage: FrequencyDomainOptions, context: Context): Cost {
  const sampling = samplingOf(stage, context.start, context);
  const costs = frequenciesOf(stage).map((frequency) => termCost({ ...sampling(frequency), frequency }, context));
  // Born modelling takes a solver on each worker that has a frequency's batch of shots.
  const batches = stage.frequencies.length * Math.ceil(context.survey.length / 16);
  const born = stage.optimizer === "gauss-newton" ? shotsAtOnce(context.executor, batches) : 0;
  return {
    seconds: costs.reduce((sum, { seconds }) => sum + seconds, 0),
    bytes: costs.reduce((sum, { bytes }) => sum + bytes, born * Math.max(...costs.map(({ bytes }) => bytes))),
    ...(staysHere(costs, context) && { onCaller: true }),
  };
}

/** A term for each frequency, with one factorisation of the Helmholtz matrix for all shots, and with its `anchors` if it has any. */
export async function helmholtzTerms(
  stage: FrequencyDomainOptions,
  model: EarthModel,
  context: Context,
  anchors?: readonly Data[],
): Promise<Term[]> {
  const { wavelet } = context;
  const first = withRock(model, stage.rock, context);
  const boundary = boundaryOf(context);
  const sampling = samplingOf(stage, model, context);
  const setups = mendedAt(context, frequenciesOf(stage), stage).map((observed, k) => ({
    ...sampling(observed),
    stage,
    anchor: anchors?.[k],
    observed,
    first,
    boundary,
    spectrum: wavelet && waveletSpectrum(wavelet, observed),
  }));
  return placeTerms(setups, context);
}
