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

/**
 * Visits each column y with the midpoints x whose other end, 2x − y, is in the image and within its lags. A column meets
 * only those of its own parity, so taking the even ones first halves what the cache must hold.
 */
function eachColumn(k: Builder, { nx, lags }: Geometry, visit: (y: Int, first: Int, end: Int) => void): void {
  k.loop(0, 2, 1, (parity) =>
    k.loop(parity, nx, 2, (y) =>
      visit(y, y.sub(lags).max(y.add(1).div(2)), y.add(lags).min(y.add(nx).sub(1).div(2)).add(1)),
    ),
  );
}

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
      eachColumn(k, operands, (y, first, end) => {
        k.loop(first, end, 1, (x) => {
          const h = x.sub(y);
          const [left, right] = [columnOf(operands, u, y), columnOf(operands, v, x.add(h))];
          const at = h.add(lags).mul(nx).add(x).mul(nz).add(top);
          image.prefetch(at.add(nz.mul(2)));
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
          image.store(at, image.load(at).add(inside.select(laneSums(k, partials), 0)));
        });
      });
    });
  },
);

/** Depths that `scatter` sums at once, and that it takes across the whole image before it goes deeper. */
const [DEPTHS, STRIP] = [4, 16];

/**
 * The adjoint of `correlate` in one of its fields, on the image's nodes: out(x + h) = Σ_h I(x, h)·field(x − h) if
 * `direction` is 1, and out(x − h) = Σ_h I(x, h)·field(x + h) if it is −1.
 */
export const scatter = defineKernel(
  "scatterLags",
  { ...geometry, field: "floats", out: "floats", direction: "int" },
  (k, operands) => {
    const { image, nx, nz, lags, width, field, out, direction } = operands;
    k.loop(0, nz, STRIP, (strip) =>
      eachColumn(k, operands, (y, first, end) => {
        k.loop(strip, strip.add(STRIP).min(nz), DEPTHS, (top) => {
          const depths = Array.from({ length: DEPTHS }, (_, i) => top.add(i).min(nz.sub(1)));
          k.loop(0, width, k.lanes, (shot) => {
            const places = depths.flatMap((z) => [0, 1].map((part) => z.mul(2).add(part).mul(width).add(shot)));
            const sums = places.map(() => k.variable(k.vector(0)));
            k.loop(first, end, 1, (x) => {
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
      }),
    );
  },
);
