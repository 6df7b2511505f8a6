import { InputError } from "@ewald/grid";
import { checkFrequency, checkTime } from "./checks.ts";
import { type Complex, polar } from "./complex.ts";
import type { ComplexFrequency, FrequencyData } from "./frequency-data.ts";
import type { Recording, TimeAxis, Wavelet } from "./gather.ts";
import { checkGather } from "./recording.ts";

/** e^{iωt} dt at each sample, real and imaginary parts in turn. */
function phasors(time: TimeAxis, { frequency, damping }: ComplexFrequency): Float64Array {
  checkTime(time);
  checkFrequency({ frequency, damping }, time.dt);
  const table = new Float64Array(2 * time.samples);
  for (let i = 0; i < time.samples; i++) {
    const t = time.start + i * time.dt;
    table.set(polar(time.dt * Math.exp(-damping * t), 2 * Math.PI * frequency * t), 2 * i);
  }
  return table;
}

function transformTraces(data: Float32Array, table: Float64Array): Float64Array {
  const samples = table.length >> 1;
  const traces = data.length / samples;
  const values = new Float64Array(2 * traces);
  // Two traces share each phasor; an odd last trace is its own partner.
  for (let a = 0; a < traces; a += 2) {
    const b = Math.min(a + 1, traces - 1);
    const [first, second] = [data.subarray(a * samples), data.subarray(b * samples)];
    let reA = 0;
    let imA = 0;
    let reB = 0;
    let imB = 0;
    let t = 0;
    // A mute leaves much of a trace empty.
    while (t < samples && first[t] === 0 && second[t] === 0) t++;
    for (; t < samples; t++) {
      const cos = table[2 * t];
      const sin = table[2 * t + 1];
      reA += cos * first[t];
      imA += sin * first[t];
      reB += cos * second[t];
      imB += sin * second[t];
    }
    values.set([reA, imA], 2 * a);
    values.set([reB, imB], 2 * b);
  }
  return values;
}

/** P(ω) = ∫ p(t) e^{iωt} dt of every trace at each of the `frequencies`. Each shot is fetched once. */
export function toFrequencyData(recording: Recording, frequencies: readonly ComplexFrequency[]): FrequencyData[] {
  const { survey, time } = recording;
  const tables = frequencies.map((frequency) => phasors(time, frequency));
  const byShot = survey.map(({ receivers }, shot) => {
    const { data } = checkGather(recording.gather(shot), `Shot ${shot}`, time, receivers.length);
    return tables.map((table) => {
      const values = transformTraces(data, table);
      const trace = values.findIndex((value) => !Number.isFinite(value)) >> 1;
      if (trace >= 0)
        throw new InputError(
          "bad-trace",
          `Trace ${trace} of shot ${shot}, counting from 0, has no finite spectrum. Drop bad traces first.`,
          { shot, trace },
        );
      return values;
    });
  });
  return frequencies.map(({ frequency, damping }, i) => ({
    frequency,
    damping,
    survey,
    values: byShot.map((values) => values[i]),
  }));
}

/** S(ω) = ∫ s(t) e^{iωt} dt: the factor that turns a unit source's data into this wavelet's. */
export function waveletSpectrum(wavelet: Wavelet, frequency: ComplexFrequency): Complex {
  const [re, im] = transformTraces(wavelet.data, phasors(wavelet.time, frequency));
  return [re, im];
}
