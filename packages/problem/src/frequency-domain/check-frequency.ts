import type { ComplexFrequency, FrequencyData } from "@ewald/acquisition";
import { InputError, range } from "@ewald/grid";
import { cacheOf } from "../cache.ts";
import type { Context } from "../context.ts";
import { spectrumOf } from "../first-arrivals.ts";

/** A frequency is empty under this share of the peak amplitude, or under this signal-to-noise ratio in dB. */
const [FAINTEST, NOISIEST] = [0.003, -6];

/** Refuses a frequency that the data do not hold. */
export function checkFrequency(context: Context, { frequency, damping }: ComplexFrequency): void {
  const { data } = context;
  if (!("survey" in data)) return void recorded(data, { frequency, damping });
  const { dt, samples } = data.time;
  const [lowest, nyquist] = [1 / (samples * dt), 0.5 / dt];
  if (frequency < lowest || frequency >= nyquist)
    throw new InputError(
      "bad-frequency",
      `A frequency of ${frequency} Hz is outside what the traces can hold: ${lowest.toPrecision(2)} Hz (one cycle in the record) up to ${nyquist.toPrecision(3)} Hz (Nyquist). Frequencies are in Hz.`,
      { frequency, lowest, nyquist },
    );

  // Damping blurs the spectrum, so it reaches a little beyond the band.
  const { frequencies, amplitude, signalToNoise, band } = spectrumOf(data, context);
  const margin = damping / Math.PI + frequencies[1];
  const strongest = (): number => range(amplitude.filter((_, k) => frequencies[k] >= band[0]))[1];
  const floor = FAINTEST * cacheOf(context)(data, "strongest", strongest);
  const live = (at: number, k: number): boolean =>
    Math.abs(at - frequency) <= margin && amplitude[k] >= floor && signalToNoise[k] > NOISIEST;
  if (!frequencies.some(live))
    throw new InputError(
      "bad-frequency",
      `The data hold no signal at ${frequency} Hz: their usable band is ${band[0].toFixed(1)} to ${band[1].toFixed(1)} Hz. Choose frequencies in or near it.`,
      { frequency, band },
    );
}

/** The one of the `data` that is at this frequency. */
export function recorded(data: readonly FrequencyData[], { frequency, damping }: ComplexFrequency): FrequencyData {
  const found = data.find(
    (held) => Math.abs(held.frequency - frequency) < 1e-6 * frequency && held.damping === damping,
  );
  if (found) return found;
  const name = (of: ComplexFrequency): string => `${of.frequency} Hz${of.damping ? ` damped by ${of.damping}/s` : ""}`;
  throw new InputError(
    "bad-frequency",
    `The data do not hold ${name({ frequency, damping })}; they hold ${data.map(name).join(", ")}.`,
    { frequency, damping },
  );
}
