import { type EarthModel, type Grid, InputError, range } from "@ewald/grid";

/** Velocities are rounded to these steps from that of water, so that stages with like models share a grid. */
const STEP = 1.1;
const [SAMPLES, GOLDEN] = [2000, (Math.sqrt(5) - 1) / 2];
const STRAYS = SAMPLES / 200;
export const onLadder = (velocity: number, round: (x: number) => number, step = STEP): number =>
  1500 * step ** round(Math.log(velocity / 1500) / Math.log(step));

/** A few stray slow cells do not count: they would only refine the grid. */
function slowestOf(velocity: Float32Array): number {
  const slowest = new Float32Array(STRAYS + 1).fill(Number.POSITIVE_INFINITY);
  // Steps of the golden ratio cover the cells evenly, whatever the grid's shape.
  for (let i = 0; i < SAMPLES; i++) {
    const value = velocity[Math.floor((i * GOLDEN - Math.floor(i * GOLDEN)) * velocity.length)];
    if (value < slowest[STRAYS]) slowest.fill(value, STRAYS).sort();
  }
  return onLadder(slowest[STRAYS], (x) => Math.floor(x + 0.75));
}

/** The range that a solver is set up for. */
export function velocityRange({ velocity }: EarthModel): [number, number] {
  return [slowestOf(velocity), onLadder(range(velocity)[1], Math.ceil)];
}

export interface Sampling {
  /** The highest frequency in Hz. */
  readonly frequency: number;
  /** Points in the shortest wavelength: those wanted, and the fewest at which the solver still works. */
  readonly points: number;
  readonly fewestPoints: number;
  /** More points along z, for a sharp sea floor. It stops at the model's own rows, which place that floor exactly. */
  readonly verticalPoints?: number;
  /** The user's own choice, in metres. */
  readonly spacing?: number;
  /**
   * Adds two rows above the model, if the grid is coarser than it. The boundary copies the first row upward, and on a
   * coarse grid the model's own first row is an average that takes in what lies below it.
   */
  readonly absorbingTop?: boolean;
}

/** The coarsest grid that covers the model and carries a frequency. Its cells are square, but for `verticalPoints`. */
export function solverGrid(model: EarthModel, sampling: Sampling): Grid {
  const { frequency, points, fewestPoints, spacing, absorbingTop } = sampling;
  const slowest = slowestOf(model.velocity);
  const wavelength = slowest / frequency;
  if (spacing !== undefined && spacing > wavelength / fewestPoints)
    throw new InputError(
      "grid-too-coarse",
      `A spacing of ${spacing} m gives ${(wavelength / spacing).toFixed(1)} points per wavelength at ${frequency} Hz and ${slowest.toFixed(0)} m/s; the solver needs ${fewestPoints}. Use ${Math.floor(wavelength / fewestPoints)} m or less, or leave spacing out.`,
      { spacing, frequency, velocity: slowest },
    );
  const { nx, nz, dx, dz, x0, z0 } = model.grid;
  // A model that is thin against the wavelength still needs room for the stencils of off-grid points.
  const room = Math.min(Math.max(dx, ((nx - 1) * dx) / 12), Math.max(dz, ((nz - 1) * dz) / 12));
  const step = spacing ?? Math.min(wavelength / points, room);
  const wanted = wavelength / (sampling.verticalPoints ?? 0);
  const row = Math.min(step, Math.max(step / 4, wanted < 1.15 * dz ? dz : wanted));
  const nodes = (length: number, apart: number): number => Math.ceil(length / apart - 1e-9) + 1;
  const above = absorbingTop && row > dz ? 2 : 0;
  return {
    nx: nodes((nx - 1) * dx, step),
    nz: nodes((nz - 1) * dz, row) + above,
    dx: step,
    dz: row,
    x0,
    z0: z0 - above * row,
  };
}
