import { type Builder, defineKernel, type Floats, type Int } from "@ewald/kernel";
import { loadComplex, ProductSum } from "./complex.ts";

/** The direction that makes bin `bin` of Θ with direction j. Bin 0 is the opposite one: the adjoint wave runs backward. */
export function partner(j: Int, bin: Int, angles: Int): Int {
  const turned = j.add(bin).add(angles.div(2));
  return turned.lt(angles).select(turned, turned.sub(angles));
}

export function pairPlace(j: Int, bin: Int, angles: Int): Int {
  return bin.mul(angles).mul(2).add(j.mul(4));
}

/** The floats of one block's pairs. */
export const pairsLength = (angles: Int): Int => angles.add(2).mul(angles);

/** Runs `body` for each bin of Θ that some band weighs. */
export function eachUsedBin(k: Builder, angles: Int, used: Floats, body: (bin: Int) => void): void {
  k.loop(0, angles.div(2).add(1), 1, (bin) => k.if(used.get(bin).gt(0), () => body(bin)));
}

/**
 * Sums P = u_j v_l + u_l v_j over the shots, where l is the partner of j, so no later step depends on their number.
 * The opposite pair P′ rides on the conjugate wave X*, and P X + P′ X* = (P + P′) Re X + i (P − P′) Im X. Those two
 * complex factors are stored, for each bin and the first half of the directions.
 */
export const pairStacks = defineKernel(
  "pairStacks",
  { width: "int", angles: "int", used: "floats", sourceStacks: "floats", adjointStacks: "floats", pairs: "floats" },
  (k, { width, angles, used, sourceStacks, adjointStacks, pairs }) =>
    eachUsedBin(k, angles, used, (bin) =>
      k.loop(0, angles.div(2), 1, (j) => {
        const pairEnds = [j, j.add(angles.div(2))].map((one) =>
          [one, partner(one, bin, angles)].map((direction) => direction.mul(width).mul(2)),
        );
        const sums = pairEnds.map(() => new ProductSum(k));
        k.loop(0, width, k.lanes, (lane) => {
          for (const [i, ends] of pairEnds.entries())
            for (const [u, v] of [ends, ends.toReversed()])
              sums[i].add(
                loadComplex(sourceStacks, u.add(lane), width),
                loadComplex(adjointStacks, v.add(lane), width),
              );
        });
        const [[re, im], [oppositeRe, oppositeIm]] = sums.map((sum) => sum.get());
        const factors = [re.add(oppositeRe), im.add(oppositeIm), oppositeIm.sub(im), re.sub(oppositeRe)];
        for (const [part, value] of factors.entries()) pairs.set(pairPlace(j, bin, angles).add(part), value.sum());
      }),
    ),
);
