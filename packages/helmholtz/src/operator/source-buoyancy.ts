import type { EarthModel, Point } from "@ewald/grid";
import { REFERENCE_DENSITY } from "./cells.ts";

/** The bilinear share of the nodes around a point. */
function shares({ grid }: EarthModel, { x, z }: Point): { node: number; share: number }[] {
  const [alongX, alongZ] = [
    [(x - grid.x0) / grid.dx, grid.nx],
    [(z - grid.z0) / grid.dz, grid.nz],
  ].map(([position, count]) => {
    const inside = Math.min(Math.max(position, 0), count - 1);
    return [
      [Math.floor(inside), 1 - (inside % 1)],
      [Math.ceil(inside), inside % 1],
    ];
  });
  return alongX.flatMap(([ix, a]) => alongZ.map(([iz, b]) => ({ node: ix * grid.nz + iz, share: a * b })));
}

/** The symmetric equation is the usual one times the buoyancy, so a unit source has the buoyancy's value there. */
export function sourceBuoyancy(model: EarthModel, source: Point): number {
  const { density } = model;
  if (!density) return 1;
  return REFERENCE_DENSITY / shares(model, source).reduce((sum, { node, share }) => sum + share * density[node], 0);
}

/** Adds `factor` times the derivative of the logarithm of `sourceBuoyancy` to a density gradient. */
export function addSourceTerm(gradient: Float32Array, model: EarthModel, source: Point, factor: number): void {
  const slope = (-factor * sourceBuoyancy(model, source)) / REFERENCE_DENSITY;
  for (const { node, share } of shares(model, source)) gradient[node] += slope * share;
}
