export type { DomainOptions } from "./operator/domain.ts";
export type { PointSet } from "./points/point-set.ts";
export { createSolver, type Solver } from "./solver.ts";
export { estimateSolverMemory, type SolverOptions } from "./solver-plan.ts";
export type { AdjointResult } from "./survey/adjoint.ts";
export type { AdjointRequest } from "./survey/request.ts";
export {
  createSurveyModelling,
  estimateSurveyMemory,
  type Forward,
  type SurveyModelling,
  type SurveyModellingOptions,
} from "./survey/survey-modelling.ts";
export { helmholtzTasks } from "./survey/tasks.ts";
