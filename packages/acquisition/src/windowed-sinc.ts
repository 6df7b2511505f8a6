/** Weights of consecutive nodes, from node `first` on. */
export interface Taps {
  readonly first: number;
  readonly weights: Float64Array;
}

export interface KaiserWindow {
  readonly halfWidth: number;
  /** Kaiser's b: a larger one has less ripple and a narrower band. */
  readonly shape: number;
}

/** A position this near a node, in nodes, is on it. */
export const ON_NODE = 1e-9;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-16 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** Interpolates at `position`, in nodes. A `stretch` above one also cuts the band to that fraction of Nyquist's. */
export function windowedSinc(position: number, { halfWidth, shape }: KaiserWindow, stretch = 1): Taps {
  const nearest = Math.floor(position + 0.5);
  if (stretch === 1 && Math.abs(position - nearest) < ON_NODE) return { first: nearest, weights: Float64Array.of(1) };
  const first = Math.floor(position - halfWidth * stretch + ON_NODE) + 1;
  const weights = new Float64Array(Math.ceil(position + halfWidth * stretch - ON_NODE) - first);
  const scale = 1 / (stretch * besselI0(shape));
  for (let i = 0; i < weights.length; i++) {
    const x = (first + i - position) / stretch;
    const sinc = x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
    weights[i] = scale * sinc * besselI0(shape * Math.sqrt(1 - (x / halfWidth) ** 2));
  }
  return { first, weights };
}
