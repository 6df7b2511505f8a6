import type { TimeAxis } from "@ewald/acquisition";
import { type Boundary, createGrid, type Grid, InputError } from "@ewald/grid";
import type { Backend } from "@ewald/kernel";

export interface SchemeOptions {
  /** Finite differences by default. */
  readonly scheme?: "finite-difference" | "pseudo-spectral";
  /** Of the finite differences in space; 8 by default. */
  readonly order?: 4 | 8;
  /** Gives order 8 weights that are fitted to waves of 3.4 cells or more. Taylor's are better from 6 cells on. */
  readonly fitted?: boolean;
}

export interface SolverSettings extends SchemeOptions, Boundary {
  readonly grid: Grid;
  /** When the receivers record. */
  readonly time: TimeAxis;
  /** The cells added on each absorbing side: by default 20 of PML, or at least 32 of sponge beside and 64 above and below. */
  readonly absorbingCells?: number | { readonly top: number; readonly bottom: number; readonly sides: number };
  /** A shot computes only the columns within this many metres of its source and receivers; by default all. */
  readonly aperture?: number;
  /** In m/s. The step and the boundaries are set for it, and so stay the same for every model that is no faster. */
  readonly maxVelocity?: number;
  /** In Hz: the highest frequency that must be accurate, and that an adjoint source holds. */
  readonly maxFrequency?: number;
  /** The relative error in wave speed that the automatic step may cause at the highest frequency; 0.001 by default. */
  readonly stepError?: number;
  /**
   * Takes the step's error in wave speed out of the record, up to `maxFrequency`, so that `stepError` may be 0.015.
   * It is for finite differences, and snapshots keep the error.
   */
  readonly correctDispersion?: boolean;
  /** In Hz: where a model with Q has its velocities. By default a third of the top of the wavelet's band, about its peak. */
  readonly qualityFrequency?: number;
  /** In seconds, in place of the automatic step. */
  readonly step?: number;
  /** Steps between the stored source wavefields; by default as many as the band allows. */
  readonly correlateEvery?: number;
  /** Says that gradients will be split by angle, for which `correctDispersion` alone stores too few wavefields. */
  readonly splitsAngles?: boolean;
  /** In bytes; 2 GiB by default. Past it, source wavefields are computed again from checkpoints. */
  readonly maxMemory?: number;
}

export interface TimeSolverOptions extends SolverSettings {
  readonly backend: Backend;
}

/** All that the size of a shot depends on in a back end. */
export type Target = Pick<Backend, "name" | "lanes">;

/** Refuses an option unless it is `valid`; `need` ends the sentence "it must be". */
export function demand(valid: boolean, key: string, value: unknown, need: string): void {
  if (!valid)
    throw new InputError("bad-option", `The solver's ${key} is ${value}; it must be ${need}.`, { key, value });
}

export function demandPositive(values: Record<string, number | undefined>): void {
  for (const [key, value] of Object.entries(values))
    demand(value === undefined || (Number.isFinite(value) && value > 0), key, value, "a positive number");
}

function demandCount(values: Record<string, number | undefined>, least = 1): void {
  for (const [key, value = least] of Object.entries(values))
    demand(Number.isInteger(value) && value >= least, key, value, `a whole number of at least ${least}`);
}

export function checkAxis(name: string, { samples, dt, start }: TimeAxis): void {
  demandCount({ [`${name}.samples`]: samples ?? Number.NaN });
  demandPositive({ [`${name}.dt`]: dt ?? Number.NaN });
  demand(Number.isFinite(start), `${name}.start`, start, "a finite time in seconds");
}

export function checkScheme({ scheme = "finite-difference", order, fitted }: SchemeOptions): void {
  const spectral = scheme === "pseudo-spectral";
  demand(spectral || scheme === "finite-difference", "scheme", scheme, '"finite-difference" or "pseudo-spectral"');
  demand(!fitted || (!spectral && order !== 4), "fitted", fitted, "left out, except for finite differences of order 8");
  if (order === undefined) return;
  demand(!spectral, "order", order, "left out for the pseudo-spectral scheme");
  demand(order === 4 || order === 8, "order", order, "4 or 8");
}

/** The cells on each absorbing side, as far as they are given. */
export function widthsOf(cells: SolverSettings["absorbingCells"]): Partial<Record<"top" | "bottom" | "sides", number>> {
  return typeof cells === "object" ? cells : { top: cells, bottom: cells, sides: cells };
}

export function checkOptions(options: SolverSettings): void {
  const { maxVelocity, maxFrequency, stepError, step, correlateEvery, absorbingCells } = options;
  const { aperture = 0, maxMemory = 1 } = options;
  createGrid(options.grid);
  checkScheme(options);
  const { scheme, topography } = options;
  demand(
    !topography || scheme !== "pseudo-spectral",
    "scheme",
    scheme,
    '"finite-difference" where there is topography',
  );
  const corrected = options.correctDispersion;
  demand(
    !corrected || scheme !== "pseudo-spectral",
    "correctDispersion",
    corrected,
    "left out for the pseudo-spectral scheme",
  );
  checkAxis("time", options.time);
  demandPositive({ maxVelocity, maxFrequency, stepError, step, qualityFrequency: options.qualityFrequency });
  demandCount({ correlateEvery });
  // An off-grid point on the edge of the model reaches this far outside it.
  for (const cells of Object.values(widthsOf(absorbingCells))) demandCount({ absorbingCells: cells }, 8);
  demand(aperture >= 0, "aperture", aperture, "zero or more metres");
  demand(maxMemory > 0, "maxMemory", maxMemory, "a positive number of bytes");
}
