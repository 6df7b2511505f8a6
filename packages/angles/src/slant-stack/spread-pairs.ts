import { defineKernel, type Float, type Int, type Vector } from "@ewald/kernel";
import { loadComplex, times } from "./complex.ts";
import { BINS, cosineAndSine, MOST_ANGLES, readCentre, rounded } from "./kernel-parts.ts";
import { eachUsedBin, pairPlace, pairsLength, partner } from "./pair-stacks.ts";

/**
 * Adds Σ F(Θ) pairs exp(i (k_j + k_l)·d) for each band to the nodes at d from a centre, so that only the slow
 * amplitudes are interpolated and not the waves. Centres share a node by quadratic B-splines, whose spread is the same
 * at every node; tents would print the lattice on a narrow band. The lanes hold nodes.
 */
export const spreadPairs = defineKernel(
  "spreadPairs",
  {
    nx: "int",
    nz: "int",
    dx: "float",
    dz: "float",
    first: "int",
    end: "int",
    angles: "int",
    bands: "int",
    blocks: "int",
    /** From one block's output to the next. */
    outputPitch: "int",
    centre: "floats",
    directions: "floats",
    used: "floats",
    weights: "floats",
    pairs: "floats",
    waves: "floats",
    byBin: "floats",
    spill: "floats",
    output: "floats",
  },
  (k, operands) => {
    const { nx, nz, dx, dz, first, end, angles, bands, centre, directions, used, weights, waves, byBin, spill } =
      operands;
    const c = readCentre(centre);
    const [left, top] = [c.firstX.toInt().max(first), c.firstZ.toInt()];
    const height = c.endZ.toInt().sub(top);
    const count = c.endX.toInt().min(end).sub(left).mul(height);
    const slot = (index: Int): Int => index.mul(2 * k.lanes);
    /** The share of the nodes at `offset` cells that goes to the centres from `gap` cells away on. */
    const beyond = (offset: Vector, gap: Float): Vector => {
      const t = offset.sub(gap.mul(0.5)).div(gap.gt(1).select(gap, 0.5)).max(-1).min(1);
      return t.sub(t.mul(t.abs()).mul(0.5)).add(0.5).mul(gap.min(1));
    };
    const spline = (offset: Vector, before: Float, after: Float): Vector =>
      k.vector(1).sub(beyond(offset, after)).sub(beyond(offset.neg(), before));

    k.loop(0, count, k.lanes, (start) => {
      const index = k.vector((lane) => lane).add(start.toFloat());
      const column = rounded(index.add(0.5).div(height.toFloat()).sub(0.5));
      const row = index.sub(column.mul(height.toFloat()));
      spill.store(0, column);
      spill.store(k.lanes, row);
      const [cellsX, cellsZ] = [column.add(left.toFloat().sub(c.ix)), row.add(top.toFloat().sub(c.iz))];
      const [x, z] = [cellsX.mul(dx), cellsZ.mul(dz)];
      const share = spline(cellsX, c.left, c.right).mul(spline(cellsZ, c.up, c.down));

      k.loop(0, angles.div(2), 1, (j) => {
        const [alongX, alongZ] = [directions.broadcast(j), directions.broadcast(j.add(MOST_ANGLES))];
        const across = x.mul(alongZ).sub(z.mul(alongX));
        // The inverse of the window's chord integral (1 − d²/R²)^2.5, to second order so that it stays small far out.
        const faded = across.mul(across).mul(c.fading).min(2);
        const restore = faded.mul(0.7).add(1).mul(faded).add(1);
        const [re, im] = cosineAndSine(k, x.mul(alongX).add(z.mul(alongZ)).mul(c.carrier)).map((part) =>
          part.mul(restore),
        );
        for (const [direction, imaginary] of [
          [j, im],
          [j.add(angles.div(2)), im.neg()],
        ] as const) {
          waves.store(slot(direction), re);
          waves.store(slot(direction).add(k.lanes), imaginary);
        }
      });

      k.loop(0, operands.blocks, 1, (block) => {
        const pairs = operands.pairs.from(block.mul(pairsLength(angles)));
        const output = operands.output.from(block.mul(operands.outputPitch));
        eachUsedBin(k, angles, used, (bin) => {
          const sums = [0, 1, 2, 3].map(() => k.variable(k.vector(0)));
          k.loop(0, angles.div(2), 1, (j) => {
            const [one, other] = [j, partner(j, bin, angles)].map((direction) =>
              loadComplex(waves, slot(direction), k.lanes),
            );
            const [wave, factors] = [times(one, other), pairs.from(pairPlace(j, bin, angles))];
            for (const [i, sum] of sums.entries())
              sum.update((value) => wave[i >> 1].mul(factors.broadcast(i)).add(value));
          });
          for (const part of [0, 1])
            byBin.store(
              slot(bin).add(part * k.lanes),
              sums[part]
                .get()
                .add(sums[part + 2].get())
                .mul(share),
            );
        });

        k.loop(0, bands, 1, (band) => {
          const sums = [0, 1].map(() => k.variable(k.vector(0)));
          eachUsedBin(k, angles, used, (bin) => {
            const weight = weights.broadcast(band.mul(BINS).add(bin));
            for (const [part, value] of loadComplex(byBin, slot(bin), k.lanes).entries())
              sums[part].update((sum) => value.mul(weight).add(sum));
          });
          const planes = sums.map((sum, part) => {
            spill.store((2 + part) * k.lanes, sum.get());
            return output.from(band.mul(2).add(part).mul(nx).add(left).mul(nz).add(top));
          });
          k.loop(0, count.sub(start).min(k.lanes), 1, (lane) => {
            const at = spill
              .get(lane)
              .toInt()
              .mul(nz)
              .add(spill.get(lane.add(k.lanes)).toInt());
            for (const [part, plane] of planes.entries())
              plane.set(at, plane.get(at).add(spill.get(lane.add((2 + part) * k.lanes))));
          });
        });
      });
    });
  },
);
