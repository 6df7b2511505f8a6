import type { Wavelet } from "@ewald/acquisition";
import { createRealFft, fftLength } from "@ewald/spectral";

/** How many bins of a transform of this length the spectrum fills. */
function topOf(data: Float32Array): { bins: number; length: number } {
  const padded = new Float64Array(fftLength(Math.max(256, 4 * data.length)));
  padded.set(data);
  const fft = createRealFft(padded.length);
  const spectrum = fft.forward(padded);
  const power = Float64Array.from(
    { length: fft.bins },
    (_, bin) => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2,
  );
  const floor = power.reduce((a, b) => Math.max(a, b)) * 1e-4;
  return { bins: power.findLastIndex((value) => value >= floor) + 1, length: padded.length };
}

/** The shots of a survey mostly share their wavelet. */
let latest: ({ data: Float32Array } & ReturnType<typeof topOf>) | undefined;

/** The frequency in Hz above which a wavelet's spectrum stays below a hundredth of its peak. */
export function highestFrequency({ time, data }: Wavelet): number {
  if (latest?.data.length !== data.length || !latest.data.every((value, i) => value === data[i]))
    latest = { data: data.slice(), ...topOf(data) };
  return latest.bins / (latest.length * time.dt);
}
