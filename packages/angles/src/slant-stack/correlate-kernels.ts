import { defineKernel } from "@ewald/kernel";
import { loadComplex, ProductSum } from "./complex.ts";
import { readCentre } from "./kernel-parts.ts";
import { CENTRE } from "./lattice.ts";
import { pairStacks, pairsLength } from "./pair-stacks.ts";
import { spreadPairs } from "./spread-pairs.ts";
import { stackWindow } from "./stack-window.ts";

const { centre: _centre, ...shared } = { ...stackWindow.signature, ...pairStacks.signature, ...spreadPairs.signature };

/** Adds what one row of centres gives to the columns from `first` up to `end`. */
export const correlateRow = defineKernel(
  "correlateRow",
  { ...shared, centreCount: "int", centres: "floats" },
  (k, operands) =>
    k.loop(0, operands.centreCount, 1, (i) => {
      const { first, end, centres } = operands;
      const centre = centres.from(i.mul(CENTRE.length));
      const { firstX, endX } = readCentre(centre);
      k.if(endX.toInt().gt(first).and(firstX.toInt().lt(end)), () => {
        k.call(stackWindow, { ...operands, centre });
        k.loop(0, operands.blocks, 1, (block) => {
          const { angles, width, sourceStacks, adjointStacks, pairs } = operands;
          const own = block.mul(angles).mul(width).mul(2);
          k.call(pairStacks, {
            ...operands,
            sourceStacks: sourceStacks.from(own),
            adjointStacks: adjointStacks.from(own),
            pairs: pairs.from(block.mul(pairsLength(angles))),
          });
        });
        k.call(spreadPairs, { ...operands, centre });
      });
    }),
);

/** Sets each band to its factor in `wholes` times Σ_shots u v, in the columns from `first` up to `end`. */
export const correlateWhole = defineKernel(
  "correlateWhole",
  {
    nx: "int",
    nz: "int",
    first: "int",
    end: "int",
    width: "int",
    bands: "int",
    wholes: "floats",
    source: "floats",
    adjoint: "floats",
    output: "floats",
  },
  (k, { nx, nz, first, end, width, bands, wholes, source, adjoint, output }) =>
    k.loop(first.mul(nz), end.mul(nz), 1, (node) => {
      const sum = new ProductSum(k);
      const start = node.mul(width).mul(2);
      k.loop(start, start.add(width), k.lanes, (at) =>
        sum.add(loadComplex(source, at, width), loadComplex(adjoint, at, width)),
      );
      const product = sum.get().map((part) => part.sum());
      k.loop(0, bands, 1, (band) => {
        for (const [part, value] of product.entries())
          output.set(band.mul(2).add(part).mul(nx).mul(nz).add(node), value.mul(wholes.get(band)));
      });
    }),
);
