import type { Samples } from "@ewald/spectral";
import { demand, demandFinite } from "./checks.ts";
import type { FrequencyData } from "./frequency-data.ts";
import type { Recording } from "./gather.ts";
import { mapRecording } from "./recording.ts";
import { sumOfSquares } from "./statistics.ts";

export interface NoiseOptions {
  /** 10 log₁₀ of the data's mean square over the noise's, in dB. */
  readonly signalToNoise: number;
  /** A whole number; by default 0. */
  readonly seed?: number;
  /** One noise level for the whole survey (the default), or each trace's own. */
  readonly level?: "survey" | "trace";
}

/** MurmurHash3's finaliser. */
function mix(value: number): number {
  let h = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** Normal numbers (Box and Muller) that depend on `keys` alone, so that shots may be fetched in any order. */
function gaussianStream(keys: readonly number[]): () => number {
  const key = keys.reduce((hash, part) => mix(hash + 0x9e3779b9 + mix(part)), 0);
  let counter = 0;
  const uniform = (): number => ((mix(mix(++counter) ^ key) >>> 0) + 0.5) / 2 ** 32;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** Gives a noisy copy of each of the `shots` that `fetch` holds, whose traces have `length` numbers. */
function planNoise<T extends Samples>(
  shots: number,
  fetch: (shot: number) => T,
  length: number,
  options: NoiseOptions,
  keys: readonly number[],
): (data: T, shot: number) => T {
  const { signalToNoise, seed = 0, level = "survey" } = options;
  demandFinite({ signalToNoise });
  demand(Number.isInteger(seed), "seed", seed, "a whole number");
  demand(level === "survey" || level === "trace", "level", level, '"survey" or "trace"');
  let surveyPower: number | undefined;
  const measureSurvey = (): number => {
    let [energy, count] = [0, 0];
    for (let shot = 0; shot < shots; shot++) {
      const data = fetch(shot);
      energy += sumOfSquares(data);
      count += data.length;
    }
    demand(Number.isFinite(energy), "the data's energy", energy, "finite, so drop bad traces before adding noise");
    return energy / count;
  };
  return (data, shot) => {
    if (level === "survey") surveyPower ??= measureSurvey();
    const gaussian = gaussianStream([seed, shot, ...keys]);
    const noisy = data.slice() as T;
    for (let first = 0; first < data.length; first += length) {
      const power = surveyPower ?? sumOfSquares(data.subarray(first, first + length)) / length;
      const deviation = Math.sqrt(power * 10 ** (-signalToNoise / 10));
      for (let i = first; i < first + length; i++) noisy[i] += deviation * gaussian();
    }
    return noisy;
  };
}

/** Adds white Gaussian noise, lazily and repeatably. For a survey's level, the first fetch reads every shot once. */
export function addNoise(recording: Recording, options: NoiseOptions): Recording {
  const noisy = planNoise(
    recording.survey.length,
    (shot) => recording.gather(shot).data,
    recording.time.samples,
    options,
    [],
  );
  return mapRecording(recording, (gather, shot) => ({ ...gather, data: noisy(gather.data, shot) }));
}

/** A copy with complex Gaussian noise, which differs between frequencies that share a seed. */
export function addFrequencyNoise(data: FrequencyData, options: NoiseOptions): FrequencyData {
  const { values, frequency, damping } = data;
  const noisy = planNoise(values.length, (shot) => values[shot], 2, options, [frequency * 1e6, damping * 1e6]);
  return { ...data, values: values.map(noisy) };
}
