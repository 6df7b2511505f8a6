import { type Builder, defineKernel, type Int, type Vector } from "@ewald/kernel";
import { type Complex, indices, plusProduct, Split } from "../complex.ts";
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
    const stride = width.mul(2);
    const columns = [x, x.add(1).min(nx.sub(1))].map((column) => column.mul(nz).mul(stride));
    const place = (row: number, node: Int): Int => node.mul(k.lanes).add(row * k.lanes * k.lanes);

    k.loop(0, nz, k.lanes, (top) => {
      k.loop(0, nz.sub(top).min(k.lanes), 1, (node) => {
        const z = top.add(node);
        const depths = [z.sub(1).max(0), z, z.add(1).min(nz.sub(1))].map((depth) => depth.mul(stride));
        const sums = indices(PRODUCT_ROWS).map(() => k.variable(k.vector(0)));
        k.loop(0, width, k.lanes, (lane) => {
          const [us, lambdas] = [u, adjoint].map((field) =>
            LINKS.map(([dx, dz]) => new Split(field.from(lane), width).load(columns[dx].add(depths[dz + 1]))),
          );
          LINKS.forEach((_, link) => {
            const [re, im] = sums.slice(2 * link);
            const half = plusProduct({ re: re.get(), im: im.get() }, lambdas[0], us[link]);
            const total: Complex = link === 0 ? half : plusProduct(half, lambdas[link], us[0]);
            re.set(total.re);
            im.set(total.im);
          });
          sums[LINK_ROWS].update((total) => total.add(us[0].re.mul(us[0].re)).add(us[0].im.mul(us[0].im)));
        });
        for (const [row, total] of sums.entries()) partials.store(place(row, node), total.get());
      });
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
