import { defineKernel } from "@ewald/kernel";
import type { Background } from "./background.ts";
import { quarterCosine } from "./cosine.ts";
import type { Rows } from "./stationary-low-pass.ts";

/** One member U of a partition of unity: cos² from 1 at `centre` down to 0 at the references on either side, in m/s. */
export interface Reference extends Rows {
  readonly slower: number;
  readonly centre: number;
  readonly faster: number;
}

/**
 * `count` references in equal ratios across the velocity range, since a cutoff goes as 1/v, without those that no row
 * of the grid comes near. A single one stands at the geometric mean.
 */
export function referenceVelocities(
  { range: [least, greatest], slowest, fastest }: Background,
  count: number,
): Reference[] {
  const centres =
    count === 1 || greatest < 1.001 * least
      ? [Math.sqrt(least * greatest)]
      : Array.from({ length: count }, (_, i) => Math.fround(least * (greatest / least) ** (i / (count - 1))));
  return centres.flatMap((centre, i) => {
    const [slower, faster] = [centres[i - 1] ?? -1e30, centres[i + 1] ?? 1e30];
    const inRow = (velocity: number, row: number): boolean => velocity < faster && fastest[row] > slower;
    const first = slowest.findIndex(inRow);
    return first < 0
      ? []
      : [{ slower, centre, faster, top: first - (first % 16), bottom: slowest.findLastIndex(inRow) + 1 }];
  });
}

/** output = U input, or √U input if `root` is 1, in the reference's rows. With `add` at 1 it is added to the output. */
export const weighByReference = defineKernel(
  "weighByReference",
  {
    size: "int",
    stride: "int",
    top: "int",
    bottom: "int",
    slower: "float",
    centre: "float",
    faster: "float",
    root: "int",
    add: "int",
    velocity: "floats",
    input: "floats",
    output: "floats",
  },
  (k, { size, stride, top, bottom, slower, centre, faster, root, add, velocity, input, output }) => {
    const [perSlower, perFaster] = [slower, faster].map((neighbour) => k.float(1).div(neighbour.sub(centre)));
    k.loop(0, size, stride, (column) =>
      k.loop(column.add(top), column.add(bottom), k.lanes, (i) => {
        const offset = velocity.load(i).sub(centre);
        const cosine = quarterCosine(offset.mul(perSlower).max(offset.mul(perFaster)));
        const value = k.variable(input.load(i).mul(cosine));
        k.if(root.eq(0), () => value.update((v) => v.mul(cosine)));
        k.if(add.eq(1), () => value.update((v) => v.add(output.load(i))));
        output.store(i, value.get());
      }),
    );
  },
);
