import type { Builder, Floats, Int, IntLike, Vector, VectorLike } from "@ewald/kernel";

/** A vector of complex numbers inside a kernel. */
export interface Complex {
  readonly re: Vector;
  readonly im: Vector;
}

export const plus = (a: Complex, b: Complex): Complex => ({ re: a.re.add(b.re), im: a.im.add(b.im) });
export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re.sub(b.re), im: a.im.sub(b.im) });
export const scaled = (a: Complex, by: VectorLike): Complex => ({ re: a.re.mul(by), im: a.im.mul(by) });
export const zero = (k: Builder): Complex => ({ re: k.vector(0), im: k.vector(0) });

export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re.mul(b.re).sub(a.im.mul(b.im)),
  im: a.re.mul(b.im).add(a.im.mul(b.re)),
});

/** total + a·b, as four fused operations. */
export const plusProduct = (total: Complex, a: Complex, b: Complex): Complex => ({
  re: total.re.add(a.re.mul(b.re)).sub(a.im.mul(b.im)),
  im: total.im.add(a.re.mul(b.im)).add(a.im.mul(b.re)),
});

export const realOfProduct = (a: Complex, b: Complex): Vector => a.re.mul(b.re).sub(a.im.mul(b.im));

/** An array of complex numbers, each with its imaginary part a fixed distance after its real part. */
export class Split {
  constructor(
    private readonly array: Floats,
    private readonly distance: IntLike,
  ) {}

  private imaginary(index: IntLike): IntLike {
    if (typeof index !== "number") return index.add(this.distance);
    return typeof this.distance === "number" ? index + this.distance : this.distance.add(index);
  }
  from(index: IntLike): Split {
    return new Split(this.array.from(index), this.distance);
  }
  load(index: IntLike): Complex {
    return { re: this.array.load(index), im: this.array.load(this.imaginary(index)) };
  }
  broadcast(index: IntLike): Complex {
    return { re: this.array.broadcast(index), im: this.array.broadcast(this.imaginary(index)) };
  }
  store(index: IntLike, { re, im }: Complex): void {
    this.array.store(index, re);
    this.array.store(this.imaginary(index), im);
  }
  /** Copies one number. */
  copy(index: IntLike, source: Split, from: IntLike): void {
    this.array.set(index, source.array.get(from));
    this.array.set(this.imaginary(index), source.array.get(source.imaginary(from)));
  }
}

export interface Accumulator {
  get(): Complex;
  set(value: Complex): void;
}

export function accumulator(k: Builder, initial: Complex): Accumulator {
  const [re, im] = [k.variable(initial.re), k.variable(initial.im)];
  return {
    get: () => ({ re: re.get(), im: im.get() }),
    set(value) {
      re.set(value.re);
      im.set(value.im);
    },
  };
}

/** `first`, `first + 1`… across the lanes. */
export const laneIndices = (k: Builder, first: Int): Vector => k.vector((lane) => lane).add(first.toFloat());

export function indices(length: number): number[] {
  const list: number[] = [];
  for (let index = 0; index < length; index++) list.push(index);
  return list;
}
