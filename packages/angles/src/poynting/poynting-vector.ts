import type { Floats, Int, Vector, VectorLike } from "@ewald/kernel";

/** A vector in the plane at each lane, inside a kernel. */
export interface PlaneVector {
  readonly x: Vector;
  readonly z: Vector;
}

/** −(∂p/∂t) ∇p, the way that a wave's energy flows. Take `rate` in forward time, for an adjoint wave too. */
export function poyntingVector(rate: Vector, gradient: PlaneVector): PlaneVector {
  const against = rate.neg();
  return { x: gradient.x.mul(against), z: gradient.z.mul(against) };
}

/**
 * Adds a flow to the running sum that `memory` holds at `at`, after weighting the old sum by `decay`, and returns the
 * new sum. A Poynting vector vanishes twice in each period; its sum over a short time has a steady direction.
 */
export function averagedFlow(
  memory: { readonly x: Floats; readonly z: Floats },
  at: Int,
  flow: PlaneVector,
  decay: VectorLike,
): PlaneVector {
  const [x, z] = (["x", "z"] as const).map((axis) => {
    const sum = memory[axis].load(at).mul(decay).add(flow[axis]);
    memory[axis].store(at, sum);
    return sum;
  });
  return { x, z };
}
