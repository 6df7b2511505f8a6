import type { Builder, Vector } from "@ewald/kernel";
import type { PlaneVector } from "./poynting-vector.ts";

/** atan t in degrees for |t| ≤ 1, as an odd polynomial from its highest power; within 0.01°, and 45° at 1. */
const ARCTANGENT = [-2.157907, 8.267319, -18.355686, 57.246274];

/** The smallest normal float, to the nearest power of ten above. */
const TINY = 1e-37;

/**
 * Θ in degrees between the flows of the incident and the scattered wave: 0° where they run together, as in
 * transmission, and 180° where they are opposed. It is 0° where either is zero.
 */
export function scatteringAngle(k: Builder, incident: PlaneVector, scattered: PlaneVector): Vector {
  const dot = incident.x.mul(scattered.x).add(incident.z.mul(scattered.z));
  const across = incident.x.mul(scattered.z).sub(incident.z.mul(scattered.x)).abs();
  const along = dot.abs().max(TINY);
  // The tangent of the acute angle less 45° needs no square roots, and stays within ±1.
  const tangent = across.sub(along).div(across.add(along));
  const square = tangent.mul(tangent);
  const [highest, ...lower] = ARCTANGENT;
  const acute = lower
    .reduce((sum, term) => sum.mul(square).add(term), k.vector(highest))
    .mul(tangent)
    .add(45);
  return dot.lt(0).select(k.vector(180).sub(acute), acute);
}
