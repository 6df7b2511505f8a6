import {
  checkSurvey,
  createRecording,
  type Gather,
  type Recording,
  type Survey,
  type TimeAxis,
  type Wavelet,
} from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import { type Boundary, boundaryOf, checkModel, type EarthModel, type Grid, resampleModel } from "@ewald/grid";
import type { TimeSolverOptions } from "@ewald/time-domain";
import { isElastic } from "../elastic/elastic-sampling.ts";
import { divideRows, hasSeaFloor } from "../elastic/sea-floor-rows.ts";
import type { Resources } from "../solver.ts";
import { simulateShots } from "./map-shots.ts";
import { type ElasticKeys, memoryShare } from "./shot-solver.ts";
import { simulationGrid } from "./simulation-grid.ts";

export interface SurveySimulationOptions
  extends Boundary,
    Resources,
    Pick<TimeSolverOptions, "scheme" | "order" | "aperture" | "stepError" | "qualityFrequency">,
    Pick<ElasticKeys, "components" | "forceTilt" | "shearLoss"> {
  /** With `shear`, `epsilon` or `delta`, or if `components` are named, the waves are elastic. */
  readonly model: EarthModel;
  readonly survey: Survey;
  readonly wavelet: Wavelet;
  /** When the receivers record. */
  readonly time: TimeAxis;
  /**
   * The solver's grid: in metres, or the coarsest that carries the wavelet. By default it is the model's own, refined
   * if that is too coarse.
   */
  readonly spacing?: number | "coarsest";
}

/** Yields the gathers in the order of the survey. Nothing is computed until then, and nothing is kept. */
export interface SurveySimulation extends AsyncIterable<Gather> {
  /** With several `components`, it lists the receivers once for each. */
  readonly survey: Survey;
  readonly time: TimeAxis;
  /** The solver's grid. */
  readonly grid: Grid;
  /** Plain sentences on a grid that was changed, or that is too coarse. */
  readonly notes: readonly string[];
  /** Computes all the gathers, and holds them in memory. */
  recording(): Promise<Recording>;
}

/** Models a survey in the time domain, a shot to a task. */
export function simulateSurvey(options: SurveySimulationOptions): SurveySimulation {
  const { model, survey, wavelet, time, scheme, order, aperture, stepError } = options;
  const { executor = inlineExecutor(), backend = "auto" } = options;
  const { components, forceTilt, qualityFrequency, shearLoss } = options;
  const elastic = isElastic(model) || components || forceTilt ? { components, forceTilt, shearLoss } : undefined;
  checkModel(model);
  const kind = components && (components.includes("pressure") ? "pressure" : "vertical-velocity");
  checkSurvey(survey, model.grid, { ...options, receiverKind: kind ?? options.receiverKind });
  const { grid, notes } = simulationGrid(model, wavelet, options);

  const recorded = components
    ? survey.map((shot) => ({ ...shot, receivers: components.flatMap(() => shot.receivers) }))
    : survey;

  async function* gathers(): AsyncGenerator<Gather> {
    const maxMemory = memoryShare(options.maxMemory, executor, survey.length);
    const solver = {
      backend,
      grid,
      time,
      scheme,
      order,
      ...boundaryOf(options),
      aperture,
      stepError,
      qualityFrequency,
      maxMemory,
      elastic,
    };
    const medium = resampleModel(hasSeaFloor(model) ? divideRows(model, grid.dz) : model, grid);
    let index = 0;
    for await (const gather of simulateShots(executor, { solver, model: medium }, survey, wavelet))
      yield { ...gather, shot: recorded[index++] };
  }
  return {
    survey: recorded,
    time,
    grid,
    notes,
    [Symbol.asyncIterator]: gathers,
    async recording() {
      const all: Gather[] = [];
      for await (const gather of gathers()) all.push(gather);
      return createRecording(all);
    },
  };
}
