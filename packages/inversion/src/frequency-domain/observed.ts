import { type ComplexFrequency, type FrequencyData, toFrequencyData } from "@ewald/acquisition";
import { InputError } from "@ewald/grid";
import { muteAhead } from "../first-arrivals.ts";
import type { Context } from "../setting.ts";

const caches = new WeakMap<object, Map<string, FrequencyData>>();

/** Refuses a frequency that the data do not hold. */
export function checkFrequency({ data }: Context, { frequency, damping }: ComplexFrequency): void {
  if (!("survey" in data)) return void recorded(data, { frequency, damping });
  const { dt, samples } = data.time;
  const [lowest, nyquist] = [1 / (samples * dt), 0.5 / dt];
  if (frequency < lowest || frequency >= nyquist)
    throw new InputError(
      "bad-frequency",
      `A frequency of ${frequency} Hz is outside what the traces can hold: ${lowest.toPrecision(2)} Hz (one cycle in the record) up to ${nyquist.toPrecision(3)} Hz (Nyquist). Frequencies are in Hz.`,
      { frequency, lowest, nyquist },
    );
}

function recorded(data: readonly FrequencyData[], { frequency, damping }: ComplexFrequency): FrequencyData {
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

/** The observed data at each frequency. The traces are read once for all that have not been asked for before. */
export function observedAt(
  { data }: Context,
  frequencies: readonly ComplexFrequency[],
  mute?: number,
): FrequencyData[] {
  if (!("survey" in data)) return frequencies.map((frequency) => recorded(data, frequency));
  const cache = caches.get(data) ?? new Map<string, FrequencyData>();
  caches.set(data, cache);
  const key = ({ frequency, damping }: ComplexFrequency): string => `${frequency} ${damping} ${mute}`;
  const missing = frequencies.filter((frequency) => !cache.has(key(frequency)));
  if (missing.length > 0)
    for (const made of toFrequencyData(mute === undefined ? data : muteAhead(data, mute), missing))
      cache.set(key(made), made);
  return frequencies.map((frequency) => cache.get(key(frequency)) as FrequencyData);
}
