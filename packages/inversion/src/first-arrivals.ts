import {
  analyseSpectrum,
  mapRecording,
  pickFirstArrivals,
  preprocessGather,
  type Recording,
  type SpectrumAnalysis,
} from "@ewald/acquisition";

const spectra = new WeakMap<Recording, SpectrumAnalysis>();
const picks = new WeakMap<Recording, Float64Array[]>();

/** `analyseSpectrum`, done once for a recording. */
export function spectrumOf(recording: Recording): SpectrumAnalysis {
  if (!spectra.has(recording)) spectra.set(recording, analyseSpectrum(recording));
  return spectra.get(recording) as SpectrumAnalysis;
}

/** The onset time of each trace of a shot, picked once. */
export function firstArrivals(recording: Recording, shot: number): Float64Array {
  const known = picks.get(recording) ?? [];
  picks.set(recording, known);
  known[shot] ??= pickFirstArrivals(recording.gather(shot), { peakFrequency: spectrumOf(recording).peakFrequency });
  return known[shot];
}

/** The recording with all that is more than `lead` seconds ahead of the first arrivals faded out over a period. */
export function muteAhead(recording: Recording, lead: number): Recording {
  const taper = 1 / spectrumOf(recording).peakFrequency;
  return mapRecording(recording, (gather, shot) =>
    preprocessGather(gather, { mutes: [{ times: firstArrivals(recording, shot).map((time) => time - lead), taper }] }),
  );
}
