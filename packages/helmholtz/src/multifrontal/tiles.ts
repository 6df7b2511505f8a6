import type { Builder, Floats, Int, IntLike } from "@ewald/kernel";
import { Split } from "../complex.ts";

/**
 * Dense matrices are stored in tiles of this many rows. A tile holds its columns in turn, each as the real parts and
 * then the imaginary parts. A front keeps the lower triangle: tile t has (t + 1)·TILE columns.
 */
export const TILE = 16;

/** Floats in one column of a tile. */
export const COLUMN = 2 * TILE;

/** The most pivots that are eliminated together. */
export const PANEL = 2 * TILE;

/** The columns that the record of a panel's sweeps takes: `count` pivots, one number, and `count` rows of ratios. */
export const recordColumns = (count: number): number => Math.ceil((count * (2 * count + 1) + 1) / COLUMN);

/** `recordColumns` in floats, inside a kernel. */
export const recordLength = (count: Int): Int => count.mul(count.mul(2).add(1)).add(COLUMN).div(COLUMN).mul(COLUMN);

/** Columns after a front, for one tile of L and a copy of a panel's block of pivots. */
export const SCRATCH_COLUMNS = PANEL + (PANEL * PANEL) / TILE;

export const tiled = (array: Floats): Split => new Split(array, TILE);

export const roundUp = (count: number, step: number): number => Math.ceil(count / step) * step;

export const wholeTiles = (rows: Int): Int =>
  rows
    .add(TILE - 1)
    .div(TILE)
    .mul(TILE);

/** The columns that come before tile `t` of a front. */
export const columnsBefore = (t: number): number => (TILE * t * (t + 1)) / 2;

/** Where the tile that starts at `row` lies in a front: `columnsBefore` in floats, inside a kernel. */
export const tileStart = (row: Int): Int => row.mul(row.add(TILE));

/**
 * Splits `count` into runs of nearly equal length, each short enough for its complex sums to stay in registers, and
 * prints `body` once for each length.
 */
export function inRegisterRuns(k: Builder, count: IntLike, body: (first: Int, length: number) => void): void {
  // Four lanes are WebAssembly's or SSE's, which have no fused product and so need registers to spare.
  const longest = k.registers >= 32 ? 12 : k.lanes >= 8 ? 6 : 4;
  const first = k.variable(k.int(0));
  k.while(
    () => first.get().lt(count),
    () => {
      const left = k.int(count).sub(first.get());
      const even = left.le(2 * longest).select(left.add(1).div(2), longest > 6 ? 8 : longest);
      const length = left.le(longest).select(left, longest > 4 ? even : longest);
      const choose = (low: number, high: number): void => {
        const middle = (low + high) >> 1;
        if (low === high) body(first.get(), low);
        else
          k.if(
            length.le(middle),
            () => choose(low, middle),
            () => choose(middle + 1, high),
          );
      };
      choose(1, longest);
      first.update((index) => index.add(length));
    },
  );
}
