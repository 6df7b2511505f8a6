import type { Builder, Float, Floats, Vector } from "@ewald/kernel";
import { CENTRE, type Centre } from "./lattice.ts";

/** Directions come in multiples of this, which suits the registers of `stackWindow`. Direction j is at (j + ½) 360°/N. */
export const ANGLE_MULTIPLE = 24;
export const MOST_ANGLES = 192;
/** The directions of a quadrant, and the most bins of Θ. */
export const QUADRANT = MOST_ANGLES / 4;
export const BINS = MOST_ANGLES / 2 + 1;

export function readCentre(centre: Floats): Record<keyof Centre, Float> {
  return Object.fromEntries(CENTRE.map((name, i) => [name, centre.get(i)])) as Record<keyof Centre, Float>;
}

/** The cosine and the sine, by the Taylor series of half the angle after whole turns are taken off. */
export function cosineAndSine(k: Builder, angle: Vector): [Vector, Vector] {
  const rounder = 1.5 * 2 ** 23;
  const turns = angle.mul(0.5 / Math.PI);
  const half = turns.sub(turns.add(rounder).sub(rounder)).mul(Math.PI);
  const square = half.mul(half);
  const series = (degree: number): Vector =>
    degree > 11
      ? k.vector(1)
      : square
          .mul(-1 / (degree * (degree + 1)))
          .mul(series(degree + 2))
          .add(1);
  const [cos, sin] = [series(1), series(2).mul(half)];
  return [cos.mul(cos).sub(sin.mul(sin)), cos.mul(sin).mul(2)];
}
