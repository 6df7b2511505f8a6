import { type ModelGradient, resample } from "@ewald/grid";
import { loadBackend } from "@ewald/kernel";
import { filterFor } from "./conditioning/conditioner.ts";
import type { Setting } from "./context.ts";
import { createContext } from "./create-context.ts";
import { createStageObjective } from "./stage-objective.ts";
import { costOf } from "./stages/cost.ts";
import { expandPlan, type Stage } from "./stages/plan.ts";

export interface StageGradient {
  readonly misfit: number;
  /** Per m/s or kg/m³ of each cell of the starting model. */
  readonly gradient: ModelGradient;
  /** After the stage's filters and smoothing, with no illumination compensation. */
  readonly filtered: ModelGradient;
}

/** One stage's misfit and gradient at the starting model, fixed cells included. */
export async function computeGradient(problem: Setting & { readonly stage: Stage }): Promise<StageGradient> {
  const context = createContext(problem);
  const { start } = context;
  const [stage] = expandPlan([problem.stage], context.objectives);
  costOf([stage], context);
  const objective = await createStageObjective(
    stage,
    start,
    start.velocity.map(() => 1),
    context,
  );
  try {
    const { grid, length, parameters, part } = objective.unknowns;
    const { misfit, derivatives } = await objective.evaluate(new Float32Array(length), { illumination: false });
    const { gradient, filtered = gradient } = await derivatives();
    const backend = await loadBackend(context.backend);
    const area = (start.grid.dx * start.grid.dz) / (grid.dx * grid.dz);
    const result = { misfit, gradient: {} as ModelGradient, filtered: {} as ModelGradient };
    for (const parameter of parameters) {
      const values = (start[parameter] ??
        objective.unknowns.model(new Float32Array(length))[parameter]) as Float32Array;
      const perUnit = (data: Float32Array): Float32Array =>
        resample({ grid, data }, start.grid).data.map((slope, i) => (slope * area) / values[i]);
      result.gradient[parameter] = perUnit(part(gradient, parameter));
      result.filtered[parameter] = perUnit(
        filterFor(parameter, stage.options, objective, backend)(part(filtered, parameter)),
      );
    }
    return result;
  } finally {
    await objective.dispose();
  }
}
