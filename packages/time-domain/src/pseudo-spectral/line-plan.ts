import { RADICES } from "./line-filter.ts";

/** Two of the widest vectors: lines are filtered in pairs of strips, and of blocks of columns. */
const GRAIN = 32;

function radicesOf(length: number): number[] {
  const radices: number[] = [];
  let rest = length;
  for (const radix of RADICES) for (; rest % radix === 0; rest /= radix) radices.unshift(radix);
  return rest === 1 ? radices : [];
}

/** The least length, from `nodes` up, that the transforms take. */
export function fitLine(nodes: number): number {
  let length = Math.ceil(nodes / GRAIN) * GRAIN;
  while (radicesOf(length).length === 0) length += GRAIN;
  return length;
}

/** The symbols of derivatives on a grid of unit spacing, at a wavenumber between −π and π. */
const symbols = {
  second: (k: number) => [-k * k, 0],
  toFace: (k: number) => [-k * Math.sin(k / 2), k * Math.cos(k / 2)],
  toNode: (k: number) => [k * Math.sin(k / 2), k * Math.cos(k / 2)],
};

export type Derivative = keyof typeof symbols;

export interface LinePlan {
  readonly length: number;
  readonly radices: Int32Array;
  readonly twiddles: Float32Array;
  readonly symbols: Record<Derivative, Float32Array>;
}

/** Floats for five complex tables: the twiddles, three symbols and the radices. */
export function linePlanSize(length: number): number {
  return 10 * length;
}

/** Fills `storage` with the tables for lines of one length. The second derivative is multiplied by `scale`. */
export function createLinePlan(length: number, scale: number, storage: Float32Array): LinePlan {
  const factors = radicesOf(length);
  const table = (slot: number, entry: (index: number) => number[]): Float32Array => {
    const values = storage.subarray(2 * length * slot, 2 * length * (slot + 1));
    for (let index = 0; index < length; index++) values.set(entry(index), 2 * index);
    return values;
  };
  const wavenumber = (index: number): number => {
    let [bin, weight, gap] = [0, 1, length];
    for (const radix of factors) {
      gap /= radix;
      bin += weight * (Math.floor(index / gap) % radix);
      weight *= radix;
    }
    return (2 * Math.PI * (2 * bin > length ? bin - length : bin)) / length;
  };
  const symbol = (slot: number, name: Derivative, factor = 1): Float32Array =>
    table(slot, (index) => symbols[name](wavenumber(index)).map((part) => (part * factor) / length));
  const radices = new Int32Array(storage.buffer, storage.byteOffset + 4 * 8 * length, factors.length);
  radices.set(factors);
  return {
    length,
    radices,
    twiddles: table(0, (index) => [Math.cos, Math.sin].map((part) => part((-2 * Math.PI * index) / length))),
    symbols: { second: symbol(1, "second", scale), toFace: symbol(2, "toFace"), toNode: symbol(3, "toNode") },
  };
}
