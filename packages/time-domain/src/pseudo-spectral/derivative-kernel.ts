import { type Builder, defineKernel, type Int, type Vector } from "@ewald/kernel";
import { eachColumn, place } from "../strips.ts";
import { lineFilterKernel } from "./line-filter.ts";

/** Exchanges rows and columns of a square of vectors, by interleaving its halves once for each bit of its side. */
function transposed(k: Builder, vectors: Vector[]): Vector[] {
  const half = k.lanes / 2;
  let rows = vectors;
  for (let width = 1; width < k.lanes; width *= 2) {
    const last = rows;
    rows = last.map((_, i) =>
      k.shuffle(last[i >> 1], last[(i >> 1) + half], (lane) => (lane >> 1) + (i % 2) * half + (lane % 2) * k.lanes),
    );
  }
  return rows;
}

const DERIVATIVE = {
  ...lineFilterKernel.signature,
  input: "floats",
  output: "floats",
  /** 1 to add to the output, 0 to overwrite it. */
  adds: "int",
  columns: "int",
  strips: "int",
  pitch: "int",
} as const;

/** A real filter keeps the two parts of a complex line apart, so two strips go through as one line. */
export const derivativeXKernel = defineKernel("derivativeX", DERIVATIVE, (k, o) =>
  k.loop(0, o.strips, 2, (strip) => {
    const eachVector = (body: (at: Int, inLine: Int) => void): void =>
      eachColumn(k, o.pitch, strip, [0, o.columns], (at, column) => {
        body(at, column.mul(2 * k.lanes));
        body(at.add(o.pitch), column.mul(2 * k.lanes).add(k.lanes));
      });
    eachVector((at, inLine) => o.line.store(inLine, o.input.load(at)));
    k.call(lineFilterKernel, o);
    k.if(
      o.adds.eq(1),
      () => eachVector((at, inLine) => o.output.store(at, o.line.load(inLine).add(o.output.load(at)))),
      () => eachVector((at, inLine) => o.output.store(at, o.line.load(inLine))),
    );
  }),
);

/** Along z, two blocks of columns are transposed into one line. */
export const derivativeZKernel = defineKernel("derivativeZ", DERIVATIVE, (k, o) =>
  k.loop(0, o.columns, 2 * k.lanes, (column) => {
    const eachSquare = (body: (places: Int[], inLine: Int[]) => void): void =>
      k.loop(0, o.strips, 1, (strip) =>
        k.loop(0, 2, 1, (part) => {
          const spread = (start: Int, gap: number): Int[] =>
            Array.from({ length: k.lanes }, (_, i) => start.add(i * gap));
          body(
            spread(place(k, o.pitch, strip, column.add(part.mul(k.lanes))), k.lanes),
            spread(
              strip
                .mul(2 * k.lanes)
                .add(part)
                .mul(k.lanes),
              2 * k.lanes,
            ),
          );
        }),
      );
    eachSquare((places, inLine) => {
      for (const [i, row] of transposed(
        k,
        places.map((at) => o.input.load(at)),
      ).entries())
        o.line.store(inLine[i], row);
    });
    k.call(lineFilterKernel, o);
    eachSquare((places, inLine) => {
      const values = transposed(
        k,
        inLine.map((at) => o.line.load(at)),
      );
      const store = (value: (i: number) => Vector) => (): void => {
        for (const [i, at] of places.entries()) o.output.store(at, value(i));
      };
      k.if(
        o.adds.eq(1),
        store((i) => values[i].add(o.output.load(places[i]))),
        store((i) => values[i]),
      );
    });
  }),
);
