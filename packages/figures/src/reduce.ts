/** Values with `data[column * rows + row]`. */
export interface Table {
  readonly data: ArrayLike<number>;
  readonly columns: number;
  readonly rows: number;
}

/**
 * Shortens the columns to `rows` values and transposes. The weights are a Hann window four new samples wide, whose
 * response ends at the new Nyquist wavenumber. A new sample is blank if the sample at its centre is.
 */
function reduceColumns(table: Table, rows: number): Table {
  const { data, columns } = table;
  const ratio = table.rows / rows;
  const reach = ratio === 1 ? 0.5 : 2 * ratio;
  const result = new Float64Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    const center = (row + 0.5) * ratio - 0.5;
    const first = Math.max(Math.ceil(center - reach), 0);
    const length = Math.min(Math.floor(center + reach) + 1, table.rows) - first;
    const weights = Float64Array.from({ length }, (_, i) => 1 + Math.cos((Math.PI * (first + i - center)) / reach));
    for (let column = 0; column < columns; column++) {
      const offset = column * table.rows;
      let [sum, total] = [0, 0];
      for (let i = 0; i < length; i++) {
        const value = data[offset + first + i];
        if (!Number.isFinite(value)) continue;
        sum += weights[i] * value;
        total += weights[i];
      }
      result[row * columns + column] = Number.isFinite(data[offset + Math.round(center)]) ? sum / total : Number.NaN;
    }
  }
  return { data: result, columns: rows, rows: columns };
}

/** At most `columns` × `rows` values over the same area, without aliasing. Values with a `period` average as angles. */
export function reduce(table: Table, columns: number, rows: number, period?: number): Table {
  if (table.columns <= columns && table.rows <= rows) return table;
  if (period === undefined)
    return reduceColumns(reduceColumns(table, Math.min(rows, table.rows)), Math.min(columns, table.columns));
  const radians = (2 * Math.PI) / period;
  const [sine, cosine] = [Math.sin, Math.cos].map((part) =>
    reduce({ ...table, data: Float32Array.from(table.data, (value) => part(value * radians)) }, columns, rows),
  );
  return { ...sine, data: Float64Array.from(sine.data, (value, i) => Math.atan2(value, cosine.data[i]) / radians) };
}
