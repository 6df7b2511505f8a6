import { fastestOf } from "@ewald/elastic";
import { type EarthModel, range } from "@ewald/grid";
import { onLadder } from "../solver-grid.ts";
import type { SolverSetup } from "./shot-solver.ts";

type Kind = Pick<SolverSetup, "elastic" | "correctDispersion">;

/** Where acoustic traces do not depend on the step, it follows the model this closely. */
const CLOSE_STEP = 1.02;

/** The greatest speed that a solver finds in a model. Only the elastic one knows of anisotropy. */
export function fastestFor({ elastic }: Kind, model: EarthModel): number {
  return elastic ? fastestOf(model) : range(model.velocity)[1];
}

/** That speed rounded up, so that like models share a solver. */
export function ceilingFor(kind: Kind, model: EarthModel): number {
  const step = kind.correctDispersion && !kind.elastic ? CLOSE_STEP : undefined;
  return onLadder(Math.fround(fastestFor(kind, model)), Math.ceil, step);
}
