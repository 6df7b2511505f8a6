import { type EarthModel, range } from "@ewald/grid";
import type { Axis, Domain } from "./domain.ts";
import type { Scheme } from "./scheme.ts";

/** The model's index for each node of an axis, and for `extra` nodes beyond each end. */
function extended({ nodes, copies }: Axis, extra: number, ends: "periodic" | "mirrored" | "closed"): Int32Array {
  return Int32Array.from({ length: nodes + 2 * extra }, (_, i) => {
    const node = i - extra;
    if (ends === "periodic") return copies[(node + nodes) % nodes];
    return copies[Math.min(nodes - 1, ends === "mirrored" ? Math.abs(node) : Math.max(0, node))];
  });
}

/** The row sums of √K |D|ᵀ b |D| √K along a line, which has twice the stencil's reach of extra nodes at each end. */
function rowSums(
  roots: Float64Array,
  densities: Float64Array,
  weights: Float64Array,
  fluxes: Float64Array,
  add: (node: number, sum: number) => void,
): void {
  const reach = weights.length;
  for (let i = reach; i < roots.length - reach; i++) {
    let sum = 0;
    for (let r = 0; r < reach; r++) sum += weights[r] * (roots[i + 1 + r] + roots[i - r]);
    fluxes[i] = (2 * sum) / (densities[i] + densities[i + 1]);
  }
  for (let i = 2 * reach; i < roots.length - 2 * reach; i++) {
    let sum = 0;
    for (let r = 0; r < reach; r++) sum += weights[r] * (fluxes[i + r] + fluxes[i - 1 - r]);
    add(i - 2 * reach, roots[i] * sum);
  }
}

/** Gershgorin's bound on the largest eigenvalue of −ρc² ∇·(∇p/ρ), in 1/s². */
function largestEigenvalue(
  { grid, velocity }: EarthModel,
  density: Float32Array,
  scheme: Scheme,
  { x, z, periodic, surface }: Domain,
): number {
  const extra = 2 * scheme.staggered.length;
  const ends = periodic ? "periodic" : "closed";
  const columns = extended(x, extra, ends).map((column) => column * grid.nz);
  const rows = extended(z, extra, surface === "reflection" ? "mirrored" : ends);
  const sums = new Float32Array(x.nodes * z.nodes);
  for (const { along, across, spacing, gap, lineGap } of [
    { along: columns, across: rows, spacing: grid.dx, gap: z.nodes, lineGap: 1 },
    { along: rows, across: columns, spacing: grid.dz, gap: 1, lineGap: z.nodes },
  ]) {
    const weights = Float64Array.from(scheme.staggered, (weight) => Math.abs(weight) / spacing);
    const [roots, densities, fluxes] = [0, 1, 2].map(() => new Float64Array(along.length));
    for (let line = 0; line < across.length - 2 * extra; line++) {
      for (let i = 0; i < along.length; i++) {
        const node = across[line + extra] + along[i];
        densities[i] = density[node];
        roots[i] = velocity[node] * Math.sqrt(density[node]);
      }
      rowSums(roots, densities, weights, fluxes, (node, sum) => {
        sums[line * lineGap + node * gap] += sum;
      });
    }
  }
  return range(sums)[1];
}

/** The longest stable step, in seconds, in a uniform medium of this velocity on the model's grid. */
export function uniformStableStep({ grid, density }: EarthModel, scheme: Scheme, velocity: number): number {
  const staggered = scheme.staggered.reduce((sum, weight) => sum + 2 * Math.abs(weight), 0) ** 2;
  const eigenvalue = (density ? staggered : scheme.curvature) * (grid.dx ** -2 + grid.dz ** -2);
  return Math.sqrt(scheme.stability / eigenvalue) / velocity;
}

/** A step that is stable in this model. A contrast in density can make it far shorter than the fastest rock's. */
export function stableStep(model: EarthModel, scheme: Scheme, domain: Domain): number {
  const uniform = uniformStableStep(model, scheme, range(model.velocity)[1]);
  if (!model.density) return uniform;
  return Math.min(uniform, Math.sqrt(scheme.stability / largestEigenvalue(model, model.density, scheme, domain)));
}
