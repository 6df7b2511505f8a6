import { defineKernel } from "@ewald/kernel";
import { accumulator, indices, plusProduct, Split } from "../complex.ts";
import { COLUMN, inRegisterRuns, tiled } from "./tiles.ts";

/**
 * out[j] += Σ_d vectors[d] · tile[j, d] for j < count and d < depth. Rows of `out` and of
 * `vectors` are `width` complex numbers, of which the first `used` matter: columns of a tile, or nodes of a block.
 */
export const multiply = defineKernel(
  "multiply",
  {
    out: "floats",
    vectors: "floats",
    tile: "floats",
    width: "int",
    used: "int",
    count: "int",
    depth: "int",
  },
  (k, { out, vectors, tile, width, used, count, depth }) => {
    const stride = width.mul(2);
    inRegisterRuns(k, count, (first, length) => {
      k.loop(0, used, k.lanes, (lane) => {
        const target = new Split(out.from(first.mul(stride).add(lane)), width);
        const sums = indices(length).map((j) => accumulator(k, target.load(stride.mul(j))));
        const row = k.variable(vectors.from(lane));
        k.loop(first, first.add(depth.mul(COLUMN)), COLUMN, (column) => {
          const vector = new Split(row.get(), width).load(0);
          const scalars = tiled(tile.from(column));
          for (const [j, total] of sums.entries()) total.set(plusProduct(total.get(), vector, scalars.broadcast(j)));
          row.update((pointer) => pointer.from(stride));
        });
        for (const [j, total] of sums.entries()) target.store(stride.mul(j), total.get());
      });
    });
  },
);
