import { createRealFft, fftLength } from "@ewald/spectral";
import { checkTime, demand, demandFinite, demandPositive } from "./checks.ts";
import { type Complex, multiply, polar } from "./complex.ts";
import type { ComplexFrequency } from "./frequency-data.ts";
import type { TimeAxis, Wavelet } from "./gather.ts";
import { createTimeResampler } from "./time-resampler.ts";

/**
 * K₀(w) = e^{−w} ∫ e^{−s²} / √(s² + 2w) ds over all s. With s = a sinh u the trapezoid rule reaches rounding error
 * for small and large w alike.
 */
function besselK0([re, im]: Complex): Complex {
  const a = Math.min(1, Math.sqrt(2 * Math.hypot(re, im)));
  const step = 0.1;
  let [sumRe, sumIm] = [0, 0];
  for (let u = step / 2; a * Math.sinh(u) < 6; u += step) {
    const square = (a * Math.sinh(u)) ** 2;
    const size = (2 * step * a * Math.cosh(u) * Math.exp(-square)) / Math.sqrt(Math.hypot(square + 2 * re, 2 * im));
    const phase = -Math.atan2(2 * im, square + 2 * re) / 2;
    sumRe += size * Math.cos(phase);
    sumIm += size * Math.sin(phase);
  }
  return multiply(polar(Math.exp(-re), -im), [sumRe, sumIm]);
}

/** The pressure of a unit line source in a uniform medium: (i/4) H₀⁽¹⁾(kr) = K₀(−ikr) / 2π, with k = ω/c. */
export function analyticGreens(distance: number, velocity: number, { frequency, damping }: ComplexFrequency): Complex {
  demandPositive({ distance, velocity });
  demandFinite({ frequency, damping });
  demand(frequency !== 0 || damping > 0, "frequency", frequency, "other than zero unless there is damping");
  const traveltime = distance / velocity;
  const [re, im] = besselK0([damping * traveltime, -2 * Math.PI * frequency * traveltime]);
  return [re / (2 * Math.PI), im / (2 * Math.PI)];
}

/** The trace, on the axis `time`, that a line source with this `wavelet` gives in a uniform medium. */
export function analyticTrace(distance: number, velocity: number, wavelet: Wavelet, time: TimeAxis): Float32Array {
  checkTime(time);
  checkTime(wavelet.time);
  const { dt, start } = wavelet.time;
  // The margin keeps the end of the record out of the resampler's reach.
  const end = time.start + time.samples * time.dt + 16 * Math.max(dt, time.dt);
  const samples = Math.max(wavelet.time.samples, Math.ceil((end - start) / dt));
  const n = fftLength(4 * samples);
  // A 2-D wave has an endless tail; damping keeps it from wrapping round, and is undone afterwards.
  const damping = 14 / (n * dt);
  const damped = new Float64Array(n);
  for (const [t, value] of wavelet.data.entries()) damped[t] = value * Math.exp(-damping * t * dt);
  const fft = createRealFft(n);
  const spectrum = fft.forward(damped);
  for (let k = 0; k < fft.bins; k++) {
    // The FFT's sign is opposite to that of the wave equation's transform.
    const greens = analyticGreens(distance, velocity, { frequency: -k / (n * dt), damping });
    spectrum.set(multiply([spectrum[2 * k], spectrum[2 * k + 1]], greens), 2 * k);
  }
  fft.inverse(spectrum, damped);
  const trace = Float32Array.from({ length: samples }, (_, t) => damped[t] * Math.exp(damping * t * dt));
  return createTimeResampler({ samples, dt, start }, time).apply(trace);
}
