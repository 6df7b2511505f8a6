import { type Complex, toFrequencyData, type Wavelet, waveletSpectrum } from "@ewald/acquisition";
import { boundaryOf, demand } from "@ewald/grid";
import { createSurveyModelling, type DomainOptions, type SurveyModelling } from "@ewald/helmholtz";
import type { Data } from "@ewald/misfits";
import { gradientSum } from "../gradient-sum.ts";
import type { Solver } from "../solver.ts";
import { velocityRange } from "../solver-grid.ts";
import { BATCH, bornTask } from "./born-task.ts";

export interface HelmholtzOptions extends Partial<Pick<DomainOptions, "velocityRange" | "padding">> {
  /** In Hz. */
  readonly frequencies: readonly number[];
  /** Weights traces by exp(−damping·t); in 1/s. */
  readonly damping?: number;
  /** By default the source's spectrum is 1. */
  readonly wavelet?: Wavelet;
}

/** Copies every `from`th complex number of `values`, times a factor, to every `to`th of `out`. */
function transfer(values: Float64Array, from: number, factor: Complex, out: Float64Array, to: number): Float64Array {
  const re = factor[0];
  const im = factor[1];
  if (from === 1 && to === 1 && re === 1 && im === 0) {
    out.set(values);
    return out;
  }
  for (let i = 0, j = 0; i < values.length && j < out.length; i += 2 * from, j += 2 * to) {
    out[j] = re * values[i] - im * values[i + 1];
    out[j + 1] = re * values[i + 1] + im * values[i];
  }
  return out;
}

/** Each frequency's data times its factor, as traces that hold all the frequencies. */
function interleave(parts: readonly Data[], factors: readonly Complex[] = []): Data {
  const all = new Float64Array(parts[0].reduce((sum, { length }) => sum + parts.length * length, 0));
  let end = 0;
  return parts[0].map(({ length }, shot) => {
    end += parts.length * length;
    const out = all.subarray(end - parts.length * length, end);
    for (const [k, part] of parts.entries())
      transfer(part[shot], 1, factors[k] ?? [1, 0], out.subarray(2 * k), parts.length);
    return out;
  });
}

/** The frequency-domain solver. A trace is the real and imaginary pressure at each frequency; each holds a factorisation. */
export function helmholtz({ frequencies: hertz, damping = 0, wavelet, padding, ...options }: HelmholtzOptions): Solver {
  demand(hertz?.length > 0, "frequencies", hertz, "one or more, in Hz");
  const frequencies = hertz.map((frequency) => ({ frequency, damping }));
  const { length: count } = frequencies;
  const spectra = frequencies.map((frequency): Complex => (wavelet ? waveletSpectrum(wavelet, frequency) : [1, 0]));
  const part = (sources: Data, k: number): Data =>
    count === 1 && !wavelet
      ? sources
      : sources.map((row) =>
          transfer(
            row.subarray(2 * k),
            count,
            [spectra[k][0], -spectra[k][1]],
            new Float64Array(row.length / count),
            1,
          ),
        );

  return {
    samples: 2 * count,
    complex: true,
    sample: (recording) => interleave(toFrequencyData(recording, frequencies).map(({ values }) => values)),
    async open(experiment, first) {
      const { survey, executor, backend } = experiment;
      const range = options.velocityRange ?? velocityRange(first);
      const setup = { ...boundaryOf(experiment), backend, grid: first.grid, velocityRange: range, padding };
      const maxMemory = experiment.maxMemory && experiment.maxMemory / count;
      const solvers: SurveyModelling[] = [];
      const dispose = (): void => solvers.forEach((solver) => void solver.dispose());
      try {
        for (const frequency of frequencies)
          solvers.push(await createSurveyModelling({ ...setup, survey, executor, maxMemory, frequency }));
      } catch (error) {
        dispose();
        throw error;
      }
      return {
        dispose,
        async solve(model) {
          const forwards = await Promise.all(solvers.map((solver) => solver.forward(model)));
          return {
            data: interleave(
              forwards.map(({ data }) => data.values),
              spectra,
            ),
            async adjoint(sources, request) {
              const parts = await Promise.all(forwards.map(({ adjoint }, k) => adjoint(part(sources, k), request)));
              if (count === 1) return parts[0];
              const sum = gradientSum();
              for (const one of parts) sum.add(one);
              return sum.result();
            },
            async scatter(change) {
              // Each task factors the model, so shots are divided only as far as the frequencies leave workers idle.
              const size = BATCH * Math.ceil(survey.length / BATCH / Math.ceil(Math.max(1, executor.workers) / count));
              const groups = Array.from({ length: Math.ceil(survey.length / size) }, (_, i) =>
                survey.slice(i * size, (i + 1) * size),
              );
              const inputs = frequencies.flatMap((frequency) =>
                groups.map((shots) => ({ setup, model, change, frequency, shots })),
              );
              const values: Float64Array[] = [];
              for await (const output of executor.map(bornTask, inputs)) values.push(...output);
              return interleave(
                frequencies.map(() => values.splice(0, survey.length)),
                spectra,
              );
            },
          };
        },
      };
    },
  };
}
