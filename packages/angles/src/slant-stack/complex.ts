import type { Builder, Floats, Int, IntLike, Variable, Vector } from "@ewald/kernel";

/** A vector of complex numbers inside a kernel. */
export type Complex = readonly [re: Vector, im: Vector];

/** The vectors at `at` and `apart` further on. */
export function loadComplex(array: Floats, at: Int, apart: IntLike): Complex {
  return [array.load(at), array.load(at.add(apart))];
}

export function times([a, b]: Complex, [c, d]: Complex): Complex {
  return [a.mul(c).sub(b.mul(d)), a.mul(d).add(b.mul(c))];
}

/** A sum of complex products. Its four real sums are kept apart, so that none waits for another. */
export class ProductSum {
  private readonly sums: Variable<Vector>[];

  constructor(k: Builder) {
    this.sums = [0, 1, 2, 3].map(() => k.variable(k.vector(0)));
  }

  add(left: Complex, right: Complex): void {
    for (const [i, sum] of this.sums.entries()) sum.update((value) => left[i >> 1].mul(right[i % 2]).add(value));
  }

  get(): Complex {
    const [reRe, reIm, imRe, imIm] = this.sums.map((sum) => sum.get());
    return [reRe.sub(imIm), reIm.add(imRe)];
  }
}
