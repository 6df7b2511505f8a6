import type { Floats, Vector } from "@ewald/kernel";
import type { Damping } from "../damping.ts";
import { alongX, alongZ, type Neighbours, toFace, toNode, weighted } from "../strips.ts";
import { type Equation, remember } from "./equation.ts";
import type { Stencils } from "./stencils.ts";

const pair = (p: Neighbours, r: number): Vector => p(r + 1).add(p(-r - 1));

/**
 * sz X + sx Z, where X = ∂x² p + ∂x (1/sx − 1) ∂x p and Z is alike. A stretch that does not vary along an axis is
 * applied after that axis's derivatives, so waves that graze a boundary meet the same stencil inside it.
 */
export function constantDensity({ second, boundary }: Stencils, immersed = false): Equation {
  const [centre, ...sides] = second;
  return {
    lead: boundary.length,
    reach: Math.max(sides.length, 2 * boundary.length),
    fluxEverywhere: false,

    storeFluxes(k, { current, fluxX, fluxZ, memory, pitch, size }, site) {
      // `remember` of the slope, times −a. The factors go into the weights, which stay the same along a strip.
      const flux = (p: Neighbours, history: Floats, { a, w, r }: Damping): Vector => {
        const [last, gain] = [history.load(site.at), a.neg().mul(w)];
        const weights = boundary.map((weight) => gain.mul(weight));
        const now = toFace(weights, p, last.mul(r));
        site.store(history, now);
        return now.add(last);
      };
      if (site.x) site.store(fluxX, flux(alongX(k, current, site.at), memory, site.x.face));
      if (site.z) site.store(fluxZ, flux(alongZ(k, current, site.at, pitch), memory.from(size), site.z.face));
    },

    divergence(k, { current, fluxX, fluxZ, memory, ground, pitch, size, squareAspect }, site) {
      const { at, x, z } = site;
      const [row, column, p] = [alongX(k, current, at), alongZ(k, current, at, pitch), current.load(at)];
      const grounded = (sum: Vector): Vector => (immersed ? sum.sub(ground.load(at).mul(p)) : sum);
      // Where nothing is stretched, the two axes share their products with the weights.
      if (!x && !z) {
        const both = (r: number): Vector => pair(column, r).mul(squareAspect).add(pair(row, r));
        return grounded(weighted(sides, both, p.mul(squareAspect.add(1).mul(centre))));
      }
      const own = p.mul(centre);
      let [alongWidth, alongDepth] = [row, column].map((line) => weighted(sides, (r) => pair(line, r), own));
      if (x) alongWidth = toNode(boundary, alongX(k, fluxX, at), alongWidth);
      if (z) alongDepth = toNode(boundary, alongZ(k, fluxZ, at, pitch), alongDepth);
      alongDepth = grounded(alongDepth.mul(squareAspect));
      const sum = alongDepth.add(alongWidth);
      const [acrossX, acrossZ] = [x && alongDepth.mul(x.node.a), z && alongWidth.mul(z.node.a)];
      const stretched = acrossX && acrossZ ? acrossX.add(acrossZ) : (acrossX ?? acrossZ);
      return stretched ? sum.add(remember(site, memory.from(size.mul(2)), stretched)) : sum;
    },
  };
}
