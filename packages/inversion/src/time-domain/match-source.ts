import { createRealFft, fftLength } from "@ewald/spectral";
import { type Derived, split } from "./traces.ts";

/** Where the data have less than this share of their greatest power, the wavelet stays as it is. */
const STABILISATION = 1e-4;

/** sum += factor · ā b, for each frequency. */
function addCorrelation(sum: Float64Array, factor: number, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < sum.length; i += 2) {
    sum[i] += factor * (a[i] * b[i] + a[i + 1] * b[i + 1]);
    sum[i + 1] += factor * (a[i] * b[i + 1] - a[i + 1] * b[i]);
  }
}

/**
 * Corrects a shot's wavelet by the filter S = (Σ w² P̄ D + ε) / (Σ w² |P|² + ε). The chain rule goes through this
 * estimate, so the gradient stays exact for any misfit.
 */
export function matchSource(
  predicted: Float64Array,
  observed: Float64Array,
  weights: Float64Array,
  samples: number,
): Derived {
  const [padded, line] = [0, 1].map(() => new Float64Array(fftLength(2 * samples)));
  const fft = createRealFft(padded.length);
  const spectra = (traces: Float64Array): Float64Array[] =>
    split(traces, samples).map((trace) => {
      padded.set(trace);
      return fft.forward(padded);
    });
  const correlation = (a: Float64Array[], b: Float64Array[], factors: Float64Array): Float64Array => {
    const sum = new Float64Array(2 * fft.bins);
    for (const [r, factor] of factors.entries()) addCorrelation(sum, factor, a[r], b[r]);
    return sum;
  };
  const synthesize = (add: (spectrum: Float64Array, r: number) => void): Float64Array => {
    const [traces, spectrum] = [new Float64Array(predicted.length), new Float64Array(2 * fft.bins)];
    for (let r = 0; r < weights.length; r++) {
      add(spectrum.fill(0), r);
      traces.set(fft.inverse(spectrum, line).subarray(0, samples), r * samples);
    }
    return traces;
  };

  const [P, D, squares] = [spectra(predicted), spectra(observed), weights.map((weight) => weight * weight)];
  const floor = STABILISATION * correlation(D, D, squares).reduce((a, b) => Math.max(a, b)) || 1;
  const power = correlation(P, P, squares);
  const divided = (value: number, i: number): number => value / (power[i - (i % 2)] + floor);
  const S = correlation(P, D, squares).map((value, i) => divided(i % 2 === 0 ? value + floor : value, i));
  const conjugate = S.map((value, i) => (i % 2 === 0 ? value : -value));

  return {
    traces: synthesize((spectrum, r) => addCorrelation(spectrum, 1, conjugate, P[r])),
    // With G = Σ P̄ R / (Σ w² |P|² + ε), the derivative is S̄ R + w² (Ḡ D − 2 Re(Ḡ S) P).
    chain(derivative) {
      const R = spectra(derivative);
      const G = correlation(P, R, weights.slice().fill(1)).map(divided);
      const shrink = G.map((_, i) => (i % 2 === 0 ? G[i] * S[i] + G[i + 1] * S[i + 1] : 0));
      return synthesize((spectrum, r) => {
        addCorrelation(spectrum, 1, S, R[r]);
        addCorrelation(spectrum, squares[r], G, D[r]);
        addCorrelation(spectrum, -2 * squares[r], shrink, P[r]);
      });
    },
  };
}
