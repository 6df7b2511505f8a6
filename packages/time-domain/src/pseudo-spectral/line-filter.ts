import { type Builder, defineKernel, type Floats, type Int, type Vector } from "@ewald/kernel";

export const RADICES = [4, 2, 3, 5] as const;

type Complex = readonly [re: Vector, im: Vector];

const plus = (a: Complex, b: Complex): Complex => [a[0].add(b[0]), a[1].add(b[1])];
const minus = (a: Complex, b: Complex): Complex => [a[0].sub(b[0]), a[1].sub(b[1])];
const scaled = (a: Complex, factor: number): Complex => [a[0].mul(factor), a[1].mul(factor)];
const times = (a: Complex, b: Complex): Complex => [
  a[0].mul(b[0]).sub(a[1].mul(b[1])),
  a[0].mul(b[1]).add(a[1].mul(b[0])),
];
/** Exchanging the parts before and after a transform or a product conjugates its factors. */
const exchanged = ([re, im]: Complex): Complex => [im, re];

/** a − ib and a + ib. */
function turned(a: Complex, b: Complex): [Complex, Complex] {
  return [
    [a[0].add(b[1]), a[1].sub(b[0])],
    [a[0].sub(b[1]), a[1].add(b[0])],
  ];
}

/** The discrete Fourier transform of two, four or an odd number of values. */
function butterfly(x: Complex[]): Complex[] {
  const n = x.length;
  if (n === 2) return [plus(x[0], x[1]), minus(x[0], x[1])];
  if (n === 4) {
    const [even, odd] = [butterfly([x[0], x[2]]), butterfly([x[1], x[3]])];
    const [first, third] = turned(even[1], odd[1]);
    return [plus(even[0], odd[0]), first, minus(even[0], odd[0]), third];
  }
  const pairs = x.slice(1, (n + 1) / 2).map((value, j) => butterfly([value, x[n - 1 - j]]));
  const result = [pairs.reduce((sum, pair) => plus(sum, pair[0]), x[0])];
  for (let bin = 1; 2 * bin < n; bin++) {
    const angle = (j: number): number => (2 * Math.PI * bin * (j + 1)) / n;
    const cosines = pairs.reduce((sum, pair, j) => plus(scaled(pair[0], Math.cos(angle(j))), sum), x[0]);
    const sines = pairs.map((pair, j) => scaled(pair[1], Math.sin(angle(j)))).reduce(plus);
    [result[bin], result[n - bin]] = turned(cosines, sines);
  }
  return result;
}

const LINE = { line: "floats", length: "int", radices: "ints", twiddles: "floats", symbol: "floats" } as const;

const factor = (table: Floats, index: Int): Complex => [
  table.broadcast(index.mul(2)),
  table.broadcast(index.mul(2).add(1)),
];

/** Calls `body` with the value of `radix` as a constant. */
function forRadix(k: Builder, radix: Int, body: (radix: number) => void): void {
  for (const value of RADICES) k.if(radix.eq(value), () => body(value));
}

/**
 * Multiplies the spectrum of a line of complex vectors by a symbol, in place. Decimation in frequency leaves the
 * spectrum in digit-reversed order and decimation in time takes it back, so nothing is ever reordered.
 * The last stage of one, the symbol and the first stage of the other share a pass.
 */
export const lineFilterKernel = defineKernel("lineFilter", LINE, (k, { line, length, radices, twiddles, symbol }) => {
  /** Transforms each group of `radix` values that lie `gap` apart; `prepare` gets the groups' offset in their block. */
  const pass = (radix: number, gap: Int, prepare: (offset: Int) => (x: Complex[], index: Int) => Complex[]): void =>
    k.loop(0, gap, 1, (offset) => {
      const transform = prepare(offset);
      k.loop(offset, length, gap.mul(radix), (index) => {
        const places = Array.from({ length: radix }, (_, j) => index.add(gap.mul(j)).mul(2 * k.lanes));
        const values = transform(
          places.map((at) => [line.load(at), line.load(at.add(k.lanes))]),
          index,
        );
        for (const [j, [re, im]] of values.entries()) {
          line.store(places[j], re);
          line.store(places[j].add(k.lanes), im);
        }
      });
    });
  const stage = (
    radix: Int,
    gap: Int,
    combine: (x: Complex[], twiddle: (x: Complex[]) => Complex[]) => Complex[],
  ): void =>
    forRadix(k, radix, (radix) => {
      const turn = length.div(gap.mul(radix));
      pass(radix, gap, (offset) => {
        const factors = Array.from({ length: radix }, (_, j) => factor(twiddles, offset.mul(turn).mul(j)));
        return (x) => combine(x, (values) => values.map((value, j) => (j === 0 ? value : times(value, factors[j]))));
      });
    });

  const [gap, depth] = [k.variable(length), k.variable(k.int(0))];
  const radix = (): Int => radices.get(depth.get());
  k.while(
    () => gap.get().gt(radix()),
    () => {
      gap.update((block) => block.div(radix()));
      stage(radix(), gap.get(), (x, twiddle) => twiddle(butterfly(x)));
      depth.update((level) => level.add(1));
    },
  );
  forRadix(k, radix(), (radix) =>
    pass(radix, k.int(1), () => (x, index) => {
      const filtered = butterfly(x).map((value, j) => times(value, factor(symbol, index.add(j))));
      return butterfly(filtered.map(exchanged)).map(exchanged);
    }),
  );
  k.while(
    () => depth.get().gt(0),
    () => {
      depth.update((level) => level.sub(1));
      stage(radix(), gap.get(), (x, twiddle) => butterfly(twiddle(x.map(exchanged))).map(exchanged));
      gap.update((block) => block.mul(radix()));
    },
  );
});
