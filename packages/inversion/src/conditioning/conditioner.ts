import { gaussianFilter, illuminationWeights } from "@ewald/gradient-filters";
import type { Parameter } from "@ewald/grid";
import type { Backend } from "@ewald/kernel";
import type { StageObjective } from "../stage-objective.ts";
import type { StageOptions } from "../stages/stage-keys.ts";
import { type Operator, wavenumberFilter } from "./wavenumber-filter.ts";

/** The stage's smoothing and wavenumber filter for one parameter: G F G, which is symmetric when F is. */
export function filterFor(
  parameter: Parameter,
  options: StageOptions,
  { unknowns, frequency }: StageObjective,
  backend: Backend,
): Operator {
  const { grid, first } = unknowns;
  const medium = { backend, velocity: { grid, data: first.velocity }, frequency };
  const filter = wavenumberFilter(parameter === "velocity" ? options.filter : options.densityFilter, medium);
  const { smoothGradient } = options;
  if (!smoothGradient) return filter ?? ((gradient) => gradient);
  const share = filter ? Math.SQRT1_2 : 1;
  const smooth = gaussianFilter({ grid, sigmaX: share * smoothGradient.x, sigmaZ: share * smoothGradient.z });
  return filter ? (gradient) => smooth(filter(smooth(gradient))) : smooth;
}

/**
 * W F W, with F the filter and W one over the root of the illumination. The weight stands on both sides so that
 * the whole is a symmetric preconditioner, and it is fixed for the stage, as L-BFGS needs.
 */
export function createConditioner(
  options: StageOptions,
  objective: StageObjective,
  backend: Backend,
  illumination?: Float32Array,
): Operator {
  const { parameters, first, part } = objective.unknowns;
  // A relative change of the medium scatters in proportion to 1/c², so the Hessian's diagonal has 1/c⁴.
  const diagonal = illumination?.map((energy, i) => energy * (1500 / first.velocity[i]) ** 4);
  const weights =
    diagonal && options.illumination
      ? illuminationWeights(diagonal, { stabilizer: options.illumination }).map(Math.sqrt)
      : first.velocity.map(() => 1);
  const filters = parameters.map((parameter) => filterFor(parameter, options, objective, backend));

  return (gradient) => {
    const result = gradient.slice();
    for (const [index, parameter] of parameters.entries()) {
      const values = part(result, parameter);
      for (let i = 0; i < values.length; i++) values[i] *= weights[i];
      const filtered = filters[index](values);
      const scale = parameter === "density" ? options.densityScale : 1;
      for (let i = 0; i < values.length; i++) values[i] = scale * weights[i] * filtered[i];
    }
    return result;
  };
}
