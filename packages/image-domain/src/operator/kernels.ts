import { type Builder, defineKernel, type Floats, type Int, type Operands, type Vector } from "@ewald/kernel";

/**
 * An image of `nx` × `nz` nodes and its `lags`, and blocks of `width` shots on a padded grid: the image's first node is
 * the blocks' node `corner`, and their columns hold `pitch` nodes.
 */
const geometry = {
  image: "floats",
  nx: "int",
  nz: "int",
  lags: "int",
  corner: "int",
  pitch: "int",
  width: "int",
} as const;

type Geometry = Operands<typeof geometry>;

/** Floats that an image needs after its end, and that `correlate` needs for its partial sums. */
export const [SLACK, PARTIALS] = [16, 16 * 16];

const columnOf = ({ corner, pitch, width }: Geometry, block: Floats, x: Int): Floats =>
  block.from(x.mul(pitch).add(corner).mul(width).mul(2));

/** Lane i is the sum over the lanes of vector i, for `count` vectors from `first` on. */
function laneSums(k: Builder, vectors: Floats, first = 0, count = k.lanes): Vector {
  if (count === 1) return vectors.load(first * k.lanes);
  const [a, b] = [first, first + count / 2].map((start) => laneSums(k, vectors, start, count / 2));
  const [even, odd] = [0, 1].map((parity) => k.shuffle(a, b, (lane) => 2 * lane + parity));
  return even.add(odd);
}

/** I(x, h) += Σ_shots Re u(x − h)·v(x + h), wherever both points are in the image. `sign` is −1, or 1 to conjugate v. */
export const correlate = defineKernel(
  "correlateLags",
  { ...geometry, u: "floats", v: "floats", sign: "float", partials: "floats" },
  (k, operands) => {
    const { image, nx, nz, lags, width, u, v, sign, partials } = operands;
    k.loop(0, nz, k.lanes, (top) => {
      const count = nz.sub(top).min(k.lanes);
      const inside = k.vector((lane) => lane).lt(count.toFloat());
      k.loop(0, nx, 1, (x) => {
        const reach = lags.min(x).min(nx.sub(1).sub(x));
        k.loop(reach.mul(-1), reach.add(1), 1, (h) => {
          const [left, right] = [columnOf(operands, u, x.sub(h)), columnOf(operands, v, x.add(h))];
          const depths = Array.from({ length: k.lanes }, (_, i) => top.add(i).mul(width).mul(2));
          const sums = depths.map(() => k.variable(k.vector(0)));
          k.loop(0, width, k.lanes, (shot) =>
            depths.forEach((depth, i) => {
              const [re, im] = [depth.add(shot), depth.add(shot).add(width)];
              const imaginary = left.load(im).mul(right.load(im));
              sums[i].update((sum) => sum.add(left.load(re).mul(right.load(re))).add(imaginary.mul(sign)));
            }),
          );
          for (const [i, sum] of sums.entries()) partials.store(i * k.lanes, sum.get());
          const at = h.add(lags).mul(nx).add(x).mul(nz).add(top);
          image.store(at, image.load(at).add(inside.select(laneSums(k, partials), 0)));
        });
      });
    });
  },
);

/** Depths that `scatter` sums at once. */
const DEPTHS = 4;

/**
 * The adjoint of `correlate` in one of its fields, on the image's nodes: out(x + h) = Σ_h I(x, h)·field(x − h) if
 * `direction` is 1, and out(x − h) = Σ_h I(x, h)·field(x + h) if it is −1.
 */
export const scatter = defineKernel(
  "scatterLags",
  { ...geometry, field: "floats", out: "floats", direction: "int" },
  (k, operands) => {
    const { image, nx, nz, lags, width, field, out, direction } = operands;
    k.loop(0, nx, 1, (y) => {
      const [first, last] = [y.sub(lags).max(y.add(1).div(2)), y.add(lags).min(y.add(nx).sub(1).div(2))];
      k.loop(0, nz, DEPTHS, (top) => {
        const depths = Array.from({ length: DEPTHS }, (_, i) => top.add(i).min(nz.sub(1)));
        k.loop(0, width, k.lanes, (shot) => {
          const places = depths.flatMap((z) => [0, 1].map((part) => z.mul(2).add(part).mul(width).add(shot)));
          const sums = places.map(() => k.variable(k.vector(0)));
          k.loop(first, last.add(1), 1, (x) => {
            const column = image.from(y.sub(x).mul(direction).add(lags).mul(nx).add(x).mul(nz));
            const [weights, values] = [
              depths.map((z) => column.broadcast(z)),
              columnOf(operands, field, x.mul(2).sub(y)),
            ];
            for (const [i, place] of places.entries())
              sums[i].update((sum) => sum.add(weights[i >> 1].mul(values.load(place))));
          });
          for (const [i, place] of places.entries()) columnOf(operands, out, y).store(place, sums[i].get());
        });
      });
    });
  },
);
