import { defineKernel, type Int } from "@ewald/kernel";

/**
 * c = a b, where a[i, p] is at `i * aRow + p * aInner` and the rows of b and c are `bRow` and `cRow` apart.
 * `columns` is rounded up to whole vectors.
 */
export const matrixProduct = defineKernel(
  "matrixProduct",
  {
    rows: "int",
    inner: "int",
    columns: "int",
    a: "floats",
    aRow: "int",
    aInner: "int",
    b: "floats",
    bRow: "int",
    c: "floats",
    cRow: "int",
  },
  (k, { rows, inner, columns, a, aRow, aInner, b, bRow, c, cRow }) => {
    const height = k.registers / 4;
    const panel = (column: Int, vectors: number): void =>
      k.loop(0, rows, height, (first) => {
        // A tile that overhangs the last row repeats it.
        const tileRows = Array.from({ length: height }, (_, i) => first.add(i).min(rows.sub(1)));
        const starts = tileRows.map((row) => a.from(row.mul(aRow)));
        const sums = tileRows.map(() => Array.from({ length: vectors }, () => k.variable(k.vector(0))));
        k.loop(0, inner, 1, (p) => {
          const [inA, inB] = [p.mul(aInner), p.mul(bRow).add(column)];
          const right = sums[0].map((_, j) => b.load(inB.add(j * k.lanes)));
          for (const [i, start] of starts.entries()) {
            const left = start.broadcast(inA);
            for (const [j, sum] of sums[i].entries()) sum.update((value) => left.mul(right[j]).add(value));
          }
        });
        for (const [i, row] of tileRows.entries())
          for (const [j, sum] of sums[i].entries())
            c.store(
              row
                .mul(cRow)
                .add(column)
                .add(j * k.lanes),
              sum.get(),
            );
      });

    const column = k.variable(k.int(0));
    for (const vectors of [3, 2, 1])
      k.while(
        () =>
          column
            .get()
            .add((vectors - 1) * k.lanes)
            .lt(columns),
        () => {
          panel(column.get(), vectors);
          column.update((value) => value.add(vectors * k.lanes));
        },
      );
  },
);
