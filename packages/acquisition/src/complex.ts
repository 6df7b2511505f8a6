/** The real and the imaginary part. */
export type Complex = readonly [number, number];

export function multiply([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

export function polar(magnitude: number, phase: number): Complex {
  return [magnitude * Math.cos(phase), magnitude * Math.sin(phase)];
}

/** Multiplies interleaved complex `values` by `factor` in place. */
export function scaleComplex(values: Float64Array, factor: Complex): Float64Array {
  for (let i = 0; i < values.length; i += 2) values.set(multiply([values[i], values[i + 1]], factor), i);
  return values;
}
