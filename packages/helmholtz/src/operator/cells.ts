import type { Builder, Int, Operands, Vector } from "@ewald/kernel";
import { type Complex, indices, minus, plus, Split, scaled, times } from "../complex.ts";
import { POWERS } from "./weights.ts";

/**
 * Along each axis a cell stretched by s averages, A = s/4·[1 1; 1 1], or differences, D = 1/s·[1 −1; −1 1]. The matrix
 * is a sum over cells of the four products. In this form a change of s reflects nothing, at any angle, even on the grid
 * (Guddati and Lim's midpoint rule). Each term says whether it differences along x and along z.
 */
export const TERMS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
] as const;

/** The four cells around a node, by their first corner. */
export const CELLS = [
  [-1, -1],
  [-1, 0],
  [0, -1],
  [0, 0],
] as const;

/** Buoyancy is this density, in kg/m³, over the model's, so that the matrix's entries are of order one. */
export const REFERENCE_DENSITY = 1000;

/** The places in `constants`: (ω·h)², each term's stiffness, and its mass polynomial. */
export const CONSTANTS = { omegaSquared: 0, stiffness: 2, weights: 6, length: 6 + TERMS.length * POWERS };

export const medium = {
  velocity: "floats",
  density: "floats",
  loss: "floats",
  constants: "floats",
  stretchX: "floats",
  stretchZ: "floats",
  pitch: "int",
} as const;

type Medium = Operands<typeof medium>;

/** Adds `value` to `total` with the sign that a term gives to the entry between nodes (dx, dz) apart. */
export function addSigned(total: Complex, value: Complex, term: number, dx: number, dz: number): Complex {
  return (TERMS[term][0] * dx + TERMS[term][1] * dz) % 2 ? minus(total, value) : plus(total, value);
}

/** The medium around a vector of nodes that starts at place `z` of column `x` (see `pitchOf`). */
export class Neighbourhood {
  private readonly at: Int;

  constructor(
    private readonly k: Builder,
    private readonly medium: Medium,
    private readonly x: Int,
    private readonly z: Int,
  ) {
    this.at = x.mul(medium.pitch).add(z);
  }

  value(property: "velocity" | "density" | "loss", dx = 0, dz = 0): Vector {
    return this.medium[property].load(this.at.add(this.medium.pitch.mul(dx)).add(dz));
  }

  cellBuoyancy(cx: number, cz: number): Vector {
    const corners = TERMS.map(([dx, dz]) => this.value("density", cx + dx, cz + dz));
    return this.k.vector(4 * REFERENCE_DENSITY).div(corners.reduce((total, density) => total.add(density)));
  }

  stiffness(term: number): Vector {
    return this.medium.constants.broadcast(CONSTANTS.stiffness + term);
  }

  /** The stretch factors of each term in a cell; zero outside the grid. */
  cellFactors(cx: number, cz: number): Complex[] {
    const { stretchX, stretchZ, pitch } = this.medium;
    return TERMS.map(([alongX, alongZ]) =>
      times(
        new Split(stretchX, 1).broadcast(
          this.x
            .add(cx)
            .mul(4)
            .add(2 * alongX),
        ),
        new Split(stretchZ, pitch).load(this.z.add(cz).add(pitch.mul(2 * alongZ))),
      ),
    );
  }

  /** Each term's mass at the node, buoyancy·Σ w·q^(power + 1); `factor` multiplies each power, for derivatives. */
  masses(factor: (power: number) => number = () => 1): Complex[] {
    const { k, medium } = this;
    const slowness = k.vector(1).div(this.value("velocity"));
    const complexSlowness = { re: slowness, im: slowness.mul(this.value("loss")) };
    const q = times(
      new Split(medium.constants, 1).broadcast(CONSTANTS.omegaSquared),
      times(complexSlowness, complexSlowness),
    );
    const powers = [scaled(q, k.vector(REFERENCE_DENSITY).div(this.value("density")))];
    while (powers.length < POWERS) powers.push(times(powers[powers.length - 1], q));
    const weight = (term: number, power: number): Vector =>
      medium.constants.broadcast(CONSTANTS.weights + term * POWERS + power).mul(factor(power));
    return TERMS.map((_, term) =>
      indices(POWERS)
        .map((power) => scaled(powers[power], weight(term, power)))
        .reduce(plus),
    );
  }
}
