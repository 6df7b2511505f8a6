import { type EarthModel, range } from "@ewald/grid";
import type { Scheme } from "./scheme.ts";

/** Adds, at each node, the row sum of √K |D|ᵀ b |D| √K along one axis. */
function addRowSums(
  sums: Float32Array,
  rootModulus: Float32Array,
  density: Float32Array,
  weights: Float64Array,
  { nodes, gap, spacing, mirrored }: { nodes: number; gap: number; spacing: number; mirrored: boolean },
): void {
  const reach = weights.length;
  const copies = Int32Array.from({ length: nodes + 4 * reach }, (_, i) => {
    const node = i - 2 * reach;
    return gap * Math.min(nodes - 1, mirrored ? Math.abs(node) : Math.max(0, node));
  });
  const [roots, fluxes] = [new Float64Array(copies.length), new Float64Array(copies.length)];
  for (let line = 0; line < sums.length / nodes; line++) {
    const start = gap === 1 ? line * nodes : line;
    for (let i = 0; i < copies.length; i++) roots[i] = rootModulus[start + copies[i]];
    for (let i = reach; i < nodes + 3 * reach; i++) {
      let sum = 0;
      for (let r = 0; r < reach; r++) sum += weights[r] * (roots[i + 1 + r] + roots[i - r]);
      fluxes[i] = (2 * sum) / (density[start + copies[i]] + density[start + copies[i + 1]]);
    }
    for (let i = 2 * reach; i < nodes + 2 * reach; i++) {
      let sum = 0;
      for (let r = 0; r < reach; r++) sum += weights[r] * (fluxes[i + r] + fluxes[i - 1 - r]);
      sums[start + copies[i]] += (roots[i] * sum) / (spacing * spacing);
    }
  }
}

/** The longest stable step, in seconds, in a uniform medium of this velocity on the model's grid. */
export function uniformStableStep({ grid, density }: EarthModel, scheme: Scheme, velocity: number): number {
  const staggered = scheme.staggered.reduce((sum, weight) => sum + 2 * Math.abs(weight), 0) ** 2;
  return (
    Math.sqrt(scheme.stability / ((density ? staggered : scheme.curvature) * (grid.dx ** -2 + grid.dz ** -2))) /
    velocity
  );
}

/**
 * A step that is stable in this model. A contrast in density can raise the operator's largest eigenvalue far above
 * that of the fastest rock, so it is bounded by Gershgorin's theorem.
 */
export function stableStep(model: EarthModel, scheme: Scheme, freeSurface: boolean): number {
  const { grid, velocity, density } = model;
  const uniform = uniformStableStep(model, scheme, range(velocity)[1]);
  if (!density) return uniform;
  const weights = Float64Array.from(scheme.staggered, Math.abs);
  const [sums, roots] = [new Float32Array(velocity.length), new Float32Array(velocity.length)];
  for (let i = 0; i < roots.length; i++) roots[i] = velocity[i] * Math.sqrt(density[i]);
  addRowSums(sums, roots, density, weights, { nodes: grid.nx, gap: grid.nz, spacing: grid.dx, mirrored: false });
  addRowSums(sums, roots, density, weights, { nodes: grid.nz, gap: 1, spacing: grid.dz, mirrored: freeSurface });
  return Math.min(uniform, Math.sqrt(scheme.stability / range(sums)[1]));
}
