import type { Vector } from "@ewald/kernel";
import { alongX, alongZ, type Neighbours, toFace, toNode, weighted } from "../strips.ts";
import { type Equation, remember } from "./equation.ts";
import type { Stencils } from "./stencils.ts";

/**
 * sz X + sx Z, where X = ∂x² p + ∂x (1/sx − 1) ∂x p and Z is alike. A stretch that does not vary along an axis is
 * applied after that axis's derivatives, so waves that graze a boundary meet the same stencil inside it.
 */
export function constantDensity({ second, boundary }: Stencils): Equation {
  const [centre, ...sides] = second;
  const curvature = (p: Neighbours, start: Vector): Vector => weighted(sides, (r) => p(r + 1).add(p(-r - 1)), start);
  return {
    lead: boundary.length,
    reach: Math.max(sides.length, 2 * boundary.length),
    fluxEverywhere: false,

    storeFluxes(k, { current, fluxX, fluxZ, memory, pitch, size }, { at, x, z }) {
      if (x)
        fluxX.store(at, remember(memory, at, toFace(boundary, alongX(k, current, at)), x.face).mul(x.face.a.neg()));
      if (!z) return;
      const slope = toFace(boundary, alongZ(k, current, at, pitch));
      fluxZ.store(at, remember(memory.from(size), at, slope, z.face).mul(z.face.a.neg()));
    },

    divergence(k, { current, fluxX, fluxZ, memory, pitch, size, squareAspect }, { at, x, z }) {
      const own = current.load(at).mul(centre);
      let alongWidth = curvature(alongX(k, current, at), own);
      let alongDepth = curvature(alongZ(k, current, at, pitch), own);
      if (x) alongWidth = toNode(boundary, alongX(k, fluxX, at), alongWidth);
      if (z) alongDepth = toNode(boundary, alongZ(k, fluxZ, at, pitch), alongDepth);
      alongDepth = alongDepth.mul(squareAspect);
      const stretched = [x && alongDepth.mul(x.node.a), z && alongWidth.mul(z.node.a)].filter((term) => !!term);
      const sum = alongDepth.add(alongWidth);
      if (stretched.length === 0) return sum;
      return sum.add(
        remember(
          memory.from(size.mul(2)),
          at,
          stretched.reduce((a, b) => a.add(b)),
          undefined,
        ),
      );
    },
  };
}
