import { analyseSpectrum, pickFirstArrivals, type Recording, type SpectrumAnalysis } from "@ewald/acquisition";

const spectra = new WeakMap<Recording, SpectrumAnalysis>();
const picks = new WeakMap<Recording, Float64Array[]>();

/** `analyseSpectrum`, done once for a recording. */
export function spectrumOf(recording: Recording): SpectrumAnalysis {
  if (!spectra.has(recording)) spectra.set(recording, analyseSpectrum(recording));
  return spectra.get(recording) as SpectrumAnalysis;
}

/** The picks that have been made of a recording, by shot. */
export function picksOf(recording: Recording): (Float64Array | undefined)[] {
  if (!picks.has(recording)) picks.set(recording, []);
  return picks.get(recording) as Float64Array[];
}

/** The onset time of each trace of a shot, picked once. */
export function firstArrivals(recording: Recording, shot: number): Float64Array {
  const known = picksOf(recording);
  known[shot] ??= pickFirstArrivals(recording.gather(shot), { peakFrequency: spectrumOf(recording).peakFrequency });
  return known[shot];
}
