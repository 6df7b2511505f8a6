import type { Recording, Survey } from "@ewald/acquisition";
import {
  type Boundary,
  boundaryOf,
  checkModel,
  demand,
  type EarthModel,
  largestChange,
  type ModelGradient,
  mapModel,
} from "@ewald/grid";
import type { Data, Layout } from "@ewald/misfits";
import { copySurvey } from "./copy-survey.ts";
import { type ExecutorSource, type Owned, ownExecutor } from "./own-executor.ts";
import type { Experiment, GradientRequest, GradientResult, Resources, Solution, Solver } from "./solver.ts";

export interface ModellingOptions extends Boundary, Omit<Resources, "executor"> {
  readonly survey: Survey;
  readonly solver: Solver;
  /** Its workers must serve `modellingTasks`. `threads` of `@ewald/modelling/node` takes all cores. */
  readonly executor?: ExecutorSource;
}

/** The derivative J of the data by the model, in the model's own units. */
export interface Jacobian {
  /** Born modelling: J · change. */
  apply(change: ModelGradient): Promise<Data>;
  /** Jᵀ · adjointSource, which for a misfit's adjoint source is its gradient. By default for velocity alone. */
  adjoint(adjointSource: Data, request?: Pick<GradientRequest, "parameters">): Promise<ModelGradient>;
  /** The same, with the part in a band of scattering angles and the illumination if they are asked for. */
  image(adjointSource: Data, request?: GradientRequest): Promise<GradientResult>;
}

/** The forward operator. It is also the layout of its data, for a misfit. */
export interface Modelling extends Layout {
  forward(model: EarthModel): Promise<Data>;
  linearize(model: EarthModel): Promise<{ data: Data; jacobian: Jacobian }>;
  /** Recorded traces of this survey, in the form of `forward`'s data. */
  sample(recording: Recording): Data;
  /** Frees the solver's memory, and the threads if they are its own. */
  dispose(): Promise<void>;
}

function jacobianOf(model: EarthModel, { data, scatter, adjoint }: Solution): Jacobian {
  const lengths = data.map(({ length }) => length);
  const image: Jacobian["image"] = async (sources, request = {}) => {
    const fits = sources.length === lengths.length && lengths.every((length, shot) => sources[shot].length === length);
    demand(
      fits,
      "adjointSource",
      `${sources.length} shots from ${sources[0]?.length} numbers on`,
      `shaped like the data, ${lengths.length} shots from ${lengths[0]} on`,
    );
    return adjoint(sources, request);
  };
  return {
    image,
    adjoint: async (sources, request) => (await image(sources, request)).gradient,
    async apply(change) {
      const size = largestChange(model, change);
      demand(
        Number.isFinite(size),
        "change",
        Object.keys(change),
        "finite values of the model's parameters, on its grid",
      );
      if (size === 0) return lengths.map((length) => new Float64Array(length));
      const scaled = Object.entries(change).map(([name, values]) => [name, values?.map((value) => value / size)]);
      return (await scatter(Object.fromEntries(scaled))).map((row) => row.map((value) => size * value));
    },
  };
}

/**
 * The operator F from a model to a survey's data, on the model's own grid. Its first model fixes that grid and, unless the
 * solver is given them, the velocities that the discrete equation is tuned for. It copies what it is given.
 */
export function modelling(options: ModellingOptions): Modelling {
  const { solver, backend = "auto", maxMemory } = options;
  let owned: Owned | undefined = ownExecutor(options.executor);
  let experiment: Experiment | undefined = {
    ...boundaryOf(options),
    survey: copySurvey(options.survey),
    executor: owned.executor,
    backend,
    maxMemory,
  };
  let opened: ReturnType<Solver["open"]> | undefined;

  const linearize: Modelling["linearize"] = async (given) => {
    if (!experiment) throw new Error("This operator has been disposed of. Create another.");
    const model = mapModel(given);
    if (!opened) {
      checkModel(model);
      opened = solver.open(experiment, model);
      opened.catch(() => (opened = undefined));
    }
    const solution = await (await opened).solve(model);
    return { data: solution.data, jacobian: jacobianOf(model, solution) };
  };
  return {
    samples: solver.samples,
    complex: solver.complex,
    linearize,
    forward: async (model) => (await linearize(model)).data,
    sample: solver.sample,
    async dispose() {
      const held = { opened, owned };
      // Spare memory stays with an executor, so nothing here may go on holding that.
      opened = experiment = owned = undefined;
      (await held.opened?.catch(() => {}))?.dispose();
      await held.owned?.close();
    },
  };
}
