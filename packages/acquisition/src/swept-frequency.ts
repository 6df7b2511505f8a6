import { InputError } from "@ewald/grid";
import { createRealFft, fftLength } from "@ewald/spectral";
import { checkTime, shown } from "./checks.ts";
import type { Wavelet } from "./gather.ts";

/** A sweep of n periods is about 1/n as wide at half power; a Ricker wavelet is 0.8 as wide as its peak frequency. */
const WIDEST = 0.5;

/** The frequency of a monofrequency sweep: its spectrum's peak, to three digits so that a job can name it. */
export function sweptFrequency({ time, data }: Wavelet): number {
  checkTime(time);
  const padded = new Float64Array(fftLength(16 * data.length));
  padded.set(data);
  const fft = createRealFft(padded.length);
  const spectrum = fft.forward(padded);
  const power = Float64Array.from({ length: fft.bins }, (_, k) => spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
  const peak = power.indexOf(power.reduce((a, b) => Math.max(a, b)));
  const strong = (value: number): boolean => value >= power[peak] / 2;
  const hertz = (bin: number): number => bin / (padded.length * time.dt);
  const [low, high] = [power.findIndex(strong), power.findLastIndex(strong)].map(hertz);
  if (!(high - low < WIDEST * hertz(peak)))
    throw new InputError(
      "broad-sweep",
      `The sweep is not of one frequency: it is strong from ${shown(low)} to ${shown(high)} Hz. Name the frequencies to take from it.`,
      { band: [low, high] },
    );
  const [before, top, after] = power.subarray(peak - 1, peak + 2);
  return Number(hertz(peak + ((after - before) / (2 * (2 * top - before - after)) || 0)).toPrecision(3));
}
