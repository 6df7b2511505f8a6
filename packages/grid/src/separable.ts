/** A banded matrix: output `i` is the sum of the weights from `starts[i]` up to `starts[i + 1]`, times the inputs from `firsts[i]` on. */
export interface AxisMap {
  readonly inputs: number;
  readonly firsts: Int32Array;
  readonly starts: Int32Array;
  readonly weights: Float64Array;
}

/**
 * The map that takes, around each of the `centres` (in input cells), the average under `shape`, which is zero beyond
 * `reach` cells. `fold` says which cell stands for one that lies outside the axis.
 */
export function averagingMap(
  inputs: number,
  centres: ArrayLike<number>,
  reach: number,
  shape: (distance: number) => number,
  fold: (index: number, inputs: number) => number,
): AxisMap {
  const dense = new Float64Array(inputs);
  const [firsts, starts] = [new Int32Array(centres.length), new Int32Array(centres.length + 1)];
  const weights = new Float64Array(centres.length * Math.min(Math.floor(2 * reach) + 2, inputs));
  for (let i = 0, end = 0; i < centres.length; i++) {
    let first = inputs;
    let last = 0;
    let sum = 0;
    for (let j = Math.ceil(centres[i] - reach); j <= centres[i] + reach; j++) {
      const weight = shape(Math.abs(j - centres[i]));
      if (weight === 0) continue;
      const cell = fold(j, inputs);
      dense[cell] += weight;
      sum += weight;
      first = Math.min(first, cell);
      last = Math.max(last, cell);
    }
    for (let cell = first; cell <= last; cell++) {
      weights[end++] = dense[cell] / sum;
      dense[cell] = 0;
    }
    firsts[i] = first;
    starts[i + 1] = end;
  }
  return { inputs, firsts, starts, weights };
}

export function transposeMap(map: AxisMap): AxisMap {
  const outputs = map.firsts.length;
  const firsts = new Int32Array(map.inputs);
  const ends = new Int32Array(map.inputs);
  for (let i = 0; i < outputs; i++)
    for (let at = map.starts[i], cell = map.firsts[i]; at < map.starts[i + 1]; at++, cell++) {
      if (ends[cell] === 0) firsts[cell] = i;
      ends[cell] = i + 1;
    }
  const starts = new Int32Array(map.inputs + 1);
  for (let cell = 0; cell < map.inputs; cell++) starts[cell + 1] = starts[cell] + ends[cell] - firsts[cell];
  const weights = new Float64Array(starts[map.inputs]);
  for (let i = 0; i < outputs; i++)
    for (let at = map.starts[i], cell = map.firsts[i]; at < map.starts[i + 1]; at++, cell++)
      weights[starts[cell] + i - firsts[cell]] = map.weights[at];
  return { inputs: outputs, firsts, starts, weights };
}

function isIdentity({ inputs, firsts, starts, weights }: AxisMap): boolean {
  for (let i = 0; i < firsts.length; i++)
    if (firsts[i] !== i || starts[i + 1] !== i + 1 || weights[i] !== 1) return false;
  return inputs === firsts.length;
}

/** Adds four neighbouring columns of `data`, from `from` on, to `sum`. One pass for four saves loads and stores. */
function addFourColumns(sum: Float64Array, data: Float32Array, from: number, weights: Float64Array, at: number): void {
  const nz = sum.length;
  const [a, b, c, d] = [weights[at], weights[at + 1], weights[at + 2], weights[at + 3]];
  for (let iz = 0, i = from; iz < nz; iz++, i++)
    sum[iz] += a * data[i] + b * data[i + nz] + (c * data[i + 2 * nz] + d * data[i + 3 * nz]);
}

function addColumn(sum: Float64Array, data: Float32Array, from: number, weight: number): void {
  for (let iz = 0; iz < sum.length; iz++) sum[iz] += weight * data[from + iz];
}

function mapColumns(data: Float32Array, { firsts, starts, weights }: AxisMap, nz: number): Float32Array {
  const result = new Float32Array(firsts.length * nz);
  const sum = new Float64Array(nz);
  for (let ix = 0; ix < firsts.length; ix++) {
    sum.fill(0);
    let at = starts[ix];
    let from = firsts[ix] * nz;
    for (; at + 4 <= starts[ix + 1]; at += 4, from += 4 * nz) addFourColumns(sum, data, from, weights, at);
    for (; at < starts[ix + 1]; at++, from += nz) addColumn(sum, data, from, weights[at]);
    result.set(sum, ix * nz);
  }
  return result;
}

function mapRows(data: Float32Array, { inputs, firsts, starts, weights }: AxisMap, nx: number): Float32Array {
  const outputs = firsts.length;
  const result = new Float32Array(nx * outputs);
  for (let ix = 0, to = 0; ix < nx; ix++)
    for (let iz = 0, at = 0; iz < outputs; iz++) {
      let sum = 0;
      for (let from = ix * inputs + firsts[iz], end = starts[iz + 1]; at < end; ) sum += weights[at++] * data[from++];
      result[to++] = sum;
    }
  return result;
}

/** The loops that apply a map along each axis of a field. `other` is the field's length along the other axis. */
export type AxisLoops = Record<"alongX" | "alongZ", (data: Float32Array, map: AxisMap, other: number) => Float32Array>;

const plainLoops: AxisLoops = { alongX: mapColumns, alongZ: mapRows };

/** Applies one map along x and another along z, in the cheaper order. */
export function applySeparable(
  data: Float32Array,
  x: AxisMap,
  z: AxisMap,
  { alongX, alongZ }: AxisLoops = plainLoops,
): Float32Array {
  if (data.length !== x.inputs * z.inputs)
    throw new RangeError(`${data.length} values do not fill a grid of ${x.inputs} × ${z.inputs}`);
  if (isIdentity(x)) return alongZ(data, z, x.inputs);
  return x.firsts.length <= x.inputs
    ? alongZ(alongX(data, x, z.inputs), z, x.firsts.length)
    : alongX(alongZ(data, z, x.inputs), x, z.firsts.length);
}
