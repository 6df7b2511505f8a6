import { monofrequencySweep, ricker, type Wavelet } from "@ewald/acquisition";
import { readWavelet } from "@ewald/formats";
import type { WaveletSpec } from "../job/file-schemas.ts";
import type { Output } from "../terminal/output.ts";
import { open, readOptions, tell } from "./open.ts";

const SAMPLES_PER_PERIOD = 32;

/** `dt` is the interval at which to sample a Ricker wavelet or a sweep. */
export function loadWavelet(spec: WaveletSpec, output: Pick<Output, "warn">, dt?: number): Wavelet {
  if ("ricker" in spec)
    return ricker({ peakFrequency: spec.ricker, delay: spec.delay, dt: dt ?? 1 / (SAMPLES_PER_PERIOD * spec.ricker) });
  if ("sweep" in spec)
    return monofrequencySweep({ ...spec, frequency: spec.sweep, dt: dt ?? 1 / (SAMPLES_PER_PERIOD * spec.sweep) });
  const { file, ...reading } = spec;
  const { wavelet, notes } = readWavelet(open(file), readOptions(reading));
  tell(output, notes);
  return wavelet;
}
