import type { Builder, Floats, Int, Vector } from "@ewald/kernel";
import type { Discretisation } from "./discretisation.ts";
import type { Axis, Domain } from "./domain.ts";

/** The stretch s = 1 + σ / (−iω) of one axis, by the trapezoid rule: s = (1 − r z) / (w (1 − z)) for a delay z. */
export interface Damping {
  /** σ dt / 2. */
  readonly a: Vector;
  /** 1 / (1 + a). */
  readonly w: Vector;
  /** (1 − a) / (1 + a). */
  readonly r: Vector;
}

/** A table holds a, w and r at a node, and then at the face after it. */
export const DAMPING_TERMS = 6;

/** Fills both tables for waves that cross `courant` cells of width dx in a step. */
export function fillDamping(
  { dampingX, dampingZ }: { dampingX: Float32Array; dampingZ: Float32Array },
  domain: Domain,
  scheme: Discretisation,
  courant: number,
): void {
  const fill = (table: Float32Array, axis: Axis, nodes: number, lanes: number, scale: number): void => {
    for (let node = 0; node < nodes; node++)
      for (const face of [0, 1]) {
        const [depth, width] = axis.boundary(Math.min(axis.nodes - 1, node + face / 2));
        const a = (scale * scheme.damping(depth, width)) / 2;
        const at = (Math.floor(node / lanes) * DAMPING_TERMS + 3 * face) * lanes + (node % lanes);
        // An image cancels the pressure on the surface only to rounding, and what is left would have a random angle.
        const held = domain.surface === "image" && axis === domain.z && node === axis.start;
        const values = held ? [0, 0, 0] : [a, 1 / (1 + a), (1 - a) / (1 + a)];
        for (const [term, value] of values.entries()) table[at + term * lanes] = value;
      }
  };
  fill(dampingX, domain.x, domain.x.nodes, 1, courant);
  fill(dampingZ, domain.z, domain.strips * domain.lanes, domain.lanes, courant * domain.aspect);
}

export type Position = "node" | "face";

function terms(position: Position, term: (index: number) => Vector): Damping {
  const [a, w, r] = [0, 1, 2].map((index) => term(index + (position === "face" ? 3 : 0)));
  return { a, w, r };
}

export function dampingOfColumn(table: Floats, column: Int, position: Position): Damping {
  return terms(position, (index) => table.broadcast(column.mul(DAMPING_TERMS).add(index)));
}

export function dampingOfStrip(k: Builder, table: Floats, strip: Int, position: Position): Damping {
  return terms(position, (index) => table.load(strip.mul(DAMPING_TERMS * k.lanes).add(index * k.lanes)));
}

/**
 * The damped second difference in time, T p = sx sz (1 − z)² p / z, of three successive levels:
 * (1 + ax)(1 + az) next − 2 (1 − ax az) now + (1 − ax)(1 − az) before.
 */
export function secondDifference(x: Damping, z: Damping, next: Vector, now: Vector, before: Vector): Vector {
  const [sum, twice] = [next.add(before), now.add(now)];
  return sum
    .sub(twice)
    .add(x.a.add(z.a).mul(next.sub(before)))
    .add(x.a.mul(z.a).mul(sum.add(twice)));
}

/** The next level for which `secondDifference` is `force`. An axis that does not absorb here has no damping. */
export function leap(
  x: Damping | undefined,
  z: Damping | undefined,
  force: Vector,
  now: Vector,
  before: Vector,
): Vector {
  // A product is fused with the sum that it feeds.
  const twice = now.mul(2);
  if (x && z)
    return force
      .add(twice.sub(twice.mul(x.a.mul(z.a))))
      .mul(x.w.mul(z.w))
      .sub(before.mul(x.r.mul(z.r)));
  const only = x ?? z;
  return only ? force.add(twice).mul(only.w).sub(before.mul(only.r)) : force.add(twice.sub(before));
}
