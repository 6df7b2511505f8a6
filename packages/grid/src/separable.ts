/** A banded matrix: output `i` is the sum of `rows[i].weights[j]` times input `rows[i].first + j`. */
export interface AxisMap {
  readonly inputs: number;
  readonly rows: readonly { readonly first: number; readonly weights: Float64Array }[];
}

/**
 * The map that takes, around each of the `centres` (in input cells), the average under `shape`, which is zero beyond
 * `reach` cells. `fold` says which cell stands for one that lies outside the axis.
 */
export function averagingMap(
  inputs: number,
  centres: readonly number[],
  reach: number,
  shape: (distance: number) => number,
  fold: (index: number) => number,
): AxisMap {
  const dense = new Float64Array(inputs);
  const rows = centres.map((centre) => {
    let [first, last, sum] = [inputs, 0, 0];
    for (let j = Math.ceil(centre - reach); j <= centre + reach; j++) {
      const weight = shape(Math.abs(j - centre));
      if (weight === 0) continue;
      const cell = fold(j);
      dense[cell] += weight;
      sum += weight;
      first = Math.min(first, cell);
      last = Math.max(last, cell);
    }
    const weights = dense.slice(first, last + 1).map((weight) => weight / sum);
    dense.fill(0, first, last + 1);
    return { first, weights };
  });
  return { inputs, rows };
}

export function transposeMap({ inputs, rows }: AxisMap): AxisMap {
  const columns = Array.from({ length: inputs }, () => ({ first: 0, weights: [] as number[] }));
  rows.forEach(({ first, weights }, i) => {
    weights.forEach((weight, j) => {
      const column = columns[first + j];
      if (column.weights.length === 0) column.first = i;
      column.weights[i - column.first] = weight;
    });
  });
  const transposed = columns.map(({ first, weights }) => ({
    first,
    weights: Float64Array.from(weights, (w) => w ?? 0),
  }));
  return { inputs: rows.length, rows: transposed };
}

function mapColumns(data: Float32Array, { rows }: AxisMap, nz: number): Float32Array {
  const result = new Float32Array(rows.length * nz);
  const sum = new Float64Array(nz);
  for (let ix = 0; ix < rows.length; ix++) {
    const { first, weights } = rows[ix];
    sum.fill(0);
    for (let j = 0; j < weights.length; j++) {
      const weight = weights[j];
      const from = (first + j) * nz;
      for (let iz = 0; iz < nz; iz++) sum[iz] += weight * data[from + iz];
    }
    result.set(sum, ix * nz);
  }
  return result;
}

function mapRows(data: Float32Array, { inputs, rows }: AxisMap, nx: number): Float32Array {
  const result = new Float32Array(nx * rows.length);
  for (let ix = 0, to = 0; ix < nx; ix++)
    for (let iz = 0; iz < rows.length; iz++) {
      const { first, weights } = rows[iz];
      const from = ix * inputs + first;
      let sum = 0;
      for (let j = 0; j < weights.length; j++) sum += weights[j] * data[from + j];
      result[to++] = sum;
    }
  return result;
}

/** Applies one map along x and another along z, in the cheaper order. */
export function applySeparable(data: Float32Array, x: AxisMap, z: AxisMap): Float32Array {
  if (data.length !== x.inputs * z.inputs)
    throw new RangeError(`${data.length} values do not fill a grid of ${x.inputs} × ${z.inputs}`);
  return x.rows.length <= x.inputs
    ? mapRows(mapColumns(data, x, z.inputs), z, x.rows.length)
    : mapColumns(mapRows(data, z, x.inputs), x, z.rows.length);
}
