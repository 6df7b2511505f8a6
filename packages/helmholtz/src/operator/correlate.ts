import { type Builder, defineKernel, type Int, type IntLike, type Vector } from "@ewald/kernel";
import { accumulator, plusProduct, Split, zero } from "../complex.ts";
import { LINK_ROWS, LINKS } from "./links.ts";

/** The links' rows, and one for the illumination. */
export const PRODUCT_ROWS = LINK_ROWS + 1;

/** Floats that `correlate` needs for the products of one vector of nodes. */
export const PARTIALS = PRODUCT_ROWS * 16 * 16;

/** A vector whose lane i is the sum of the lanes of vector i, of `count` vectors from `first` on. */
function totals(k: Builder, vector: (index: number) => Vector, first = 0, count = k.lanes): Vector {
  if (count === 1) return vector(first);
  const [low, high] = [first, first + count / 2].map((start) => totals(k, vector, start, count / 2));
  return k.shuffle(low, high, (lane) => 2 * lane).add(k.shuffle(low, high, (lane) => 2 * lane + 1));
}

/**
 * The derivative of Σ_shots λᵀ·A·u with respect to each link of grid column `x`, which is λᵢuⱼ + λⱼuᵢ or λᵢuᵢ, and then
 * Σ|u|². Links that leave the grid get finite values of no meaning.
 */
export const correlate = defineKernel(
  "correlate",
  {
    u: "floats",
    adjoint: "floats",
    width: "int",
    nx: "int",
    nz: "int",
    x: "int",
    products: "floats",
    pitch: "int",
    partials: "floats",
  },
  (k, { u, adjoint, width, nx, nz, x, products, pitch, partials }) => {
    const place = (row: number, node: Int): Int => node.mul(k.lanes).add(row * k.lanes * k.lanes);
    const multiplyLinks = (width: IntLike, z: Int, node: Int): void => {
      const columns = [x, x.add(1).min(nx.sub(1))].map((column) => column.mul(nz));
      const depths = [z.sub(1).max(0), z, z.add(1).min(nz.sub(1))];
      const rows = LINKS.map(([dx, dz]) => columns[dx].add(depths[dz + 1]).mul(k.int(width).mul(2)));
      const sums = LINKS.map(() => accumulator(k, zero(k)));
      const power = k.variable(k.vector(0));
      k.loop(0, width, k.lanes, (lane) => {
        const [us, lambdas] = [u, adjoint].map((field) =>
          rows.map((row) => new Split(field, width).load(row.add(lane))),
        );
        for (const [link, total] of sums.entries()) {
          const half = plusProduct(total.get(), lambdas[0], us[link]);
          total.set(link === 0 ? half : plusProduct(half, lambdas[link], us[0]));
        }
        power.update((total) => total.add(us[0].re.mul(us[0].re)).add(us[0].im.mul(us[0].im)));
      });
      const vectors = [...sums.flatMap((total) => Object.values(total.get())), power.get()];
      for (const [row, vector] of vectors.entries()) partials.store(place(row, node), vector);
    };

    k.loop(0, nz, k.lanes, (top) => {
      const eachNode = (width: IntLike) => (): void =>
        k.loop(0, nz.sub(top).min(k.lanes), 1, (node) => multiplyLinks(width, top.add(node), node));
      // With the usual width as a constant, the twenty addresses fit in registers.
      k.if(width.eq(16), eachNode(16), eachNode(width));
      k.loop(0, PRODUCT_ROWS, 1, (row) => {
        const vectors = partials.from(row.mul(k.lanes * k.lanes));
        products.store(
          row.mul(pitch).add(top).add(1),
          totals(k, (index) => vectors.load(index * k.lanes)),
        );
      });
    });
  },
);
