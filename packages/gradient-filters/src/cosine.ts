import type { Vector } from "@ewald/kernel";

/** cos(πt/2) for t clamped to [0, 1]: a fall from 1 to 0, to single precision by its Taylor series. */
export function quarterCosine(t: Vector): Vector {
  const angle = t
    .max(0)
    .min(1)
    .mul(Math.PI / 2);
  const square = angle.mul(angle);
  let sum = square.mul(-1 / (12 * 11)).add(1);
  for (let n = 10; n > 0; n -= 2)
    sum = square
      .mul(-1 / (n * (n - 1)))
      .mul(sum)
      .add(1);
  return t.lt(1).select(sum, 0);
}
