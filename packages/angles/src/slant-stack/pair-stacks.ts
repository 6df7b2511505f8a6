import { type Builder, defineKernel, type Floats, type Int } from "@ewald/kernel";
import { loadComplex, ProductSum } from "./complex.ts";

/** The direction that makes bin `bin` of Θ with direction j. Bin 0 is the opposite one: the adjoint wave runs backward. */
export function partner(j: Int, bin: Int, angles: Int): Int {
  const turned = j.add(bin).add(angles.div(2));
  return turned.lt(angles).select(turned, turned.sub(angles));
}

/** Runs `body` for each bin of Θ that some band weighs. */
export function eachUsedBin(k: Builder, angles: Int, used: Floats, body: (bin: Int) => void): void {
  k.loop(0, angles.div(2).add(1), 1, (bin) => k.if(used.get(bin).gt(0), () => body(bin)));
}

/** pairs[bin, j] = Σ_shots u_j v_l + u_l v_j, where l is the partner of j. No later step depends on the number of shots. */
export const pairStacks = defineKernel(
  "pairStacks",
  { width: "int", angles: "int", used: "floats", sourceStacks: "floats", adjointStacks: "floats", pairs: "floats" },
  (k, { width, angles, used, sourceStacks, adjointStacks, pairs }) =>
    eachUsedBin(k, angles, used, (bin) =>
      k.loop(0, angles, 1, (j) => {
        const ends = [j, partner(j, bin, angles)].map((direction) => direction.mul(width).mul(2));
        const sum = new ProductSum(k);
        k.loop(0, width, k.lanes, (lane) => {
          for (const [u, v] of [ends, ends.toReversed()])
            sum.add(loadComplex(sourceStacks, u.add(lane), width), loadComplex(adjointStacks, v.add(lane), width));
        });
        for (const [part, value] of sum.get().entries())
          pairs.set(bin.mul(angles).add(j).mul(2).add(part), value.sum());
      }),
    ),
);
