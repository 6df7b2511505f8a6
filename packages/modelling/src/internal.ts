// For the libraries of the same release alone. These names may change in any other.
export { copySurvey } from "./copy-survey.ts";
export { gradientSum } from "./gradient-sum.ts";
export { heldOutPlaces } from "./held-out-places.ts";
export * as schemas from "./input-schemas.ts";
export { type Owned, ownExecutor } from "./own-executor.ts";
export { ceilingFor } from "./time-domain/fastest.ts";
export { mapShots, simulateShots } from "./time-domain/map-shots.ts";
export {
  HEADROOM,
  memoryShare,
  type ShotInput,
  type SolverSetup,
  shotSolver,
  shotsAtOnce,
} from "./time-domain/shot-solver.ts";
export { pointsFor } from "./time-domain/simulation-grid.ts";
