import { addScaled, copy, difference, dot, scale, type Vector } from "./vector.ts";

export type Method = "steepest-descent" | "conjugate-gradient" | "lbfgs";

/** A point that the search has left. */
export interface Visit<V extends Vector> {
  readonly x: V;
  readonly gradient: V;
  /** The preconditioned gradient. */
  readonly scaled: V;
}

/** Between two visits: the step s, the change of gradient y, and the preconditioned y. */
export interface Secant<V extends Vector> {
  readonly s: V;
  readonly y: V;
  readonly scaledY: V;
}

/** The secant from one visit to the next, unless its curvature is not positive. */
export function secant<V extends Vector>(from: Visit<V>, to: Visit<V>): Secant<V> | undefined {
  const [s, y, scaledY] = (["x", "gradient", "scaled"] as const).map((key) => difference(to[key], from[key]));
  return dot(s, y) > 0 && dot(y, scaledY) > 0 ? { s, y, scaledY } : undefined;
}

/** Polak-Ribière with automatic restart, in the form that tolerates a changing preconditioner. Points uphill. */
export function conjugate<V extends Vector>(here: Visit<V>, previous: Visit<V>, previousUphill: V): V {
  const beta =
    (dot(here.scaled, here.gradient) - dot(here.scaled, previous.gradient)) / dot(previous.scaled, previous.gradient);
  return addScaled(copy(here.scaled), Math.max(0, beta), previousUphill);
}

/**
 * The two-loop recursion of L-BFGS, with the preconditioner as its first inverse Hessian. Points uphill. The
 * preconditioner is linear, so its action on the reduced gradient follows from what is stored and costs nothing.
 */
export function quasiNewton<V extends Vector>(here: Visit<V>, secants: readonly Secant<V>[]): V {
  const reduced = copy(here.gradient);
  const result = copy(here.scaled);
  const curvatures = secants.map(({ s, y }) => dot(s, y));
  const alphas: number[] = [];
  for (let i = secants.length - 1; i >= 0; i--) {
    alphas[i] = dot(secants[i].s, reduced) / curvatures[i];
    addScaled(reduced, -alphas[i], secants[i].y);
    addScaled(result, -alphas[i], secants[i].scaledY);
  }
  const last = secants.length - 1;
  scale(result, curvatures[last] / dot(secants[last].y, secants[last].scaledY));
  for (const [i, { s, y }] of secants.entries()) addScaled(result, alphas[i] - dot(y, result) / curvatures[i], s);
  return result;
}
