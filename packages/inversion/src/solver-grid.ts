import { type EarthModel, type Grid, InputError, range, regrid } from "@ewald/grid";

/** Velocities are rounded to these steps from that of water, so that stages with like models share a grid. */
const STEP = 1.1;
const onLadder = (velocity: number, round: (x: number) => number): number =>
  1500 * STEP ** round(Math.log(velocity / 1500) / Math.log(STEP));

/** The range that a solver is set up for. A few stray slow cells do not count: they would only refine the grid. */
export function velocityRange({ velocity }: EarthModel): [number, number] {
  const stride = 2 * Math.floor(velocity.length / 40_000) + 1;
  const sample = Float32Array.from(
    { length: Math.ceil(velocity.length / stride) },
    (_, i) => velocity[i * stride],
  ).sort();
  const slowest = sample[Math.floor(sample.length / 200)];
  return [onLadder(slowest, (x) => Math.floor(x + 0.75)), onLadder(range(velocity)[1], Math.ceil)];
}

export interface Sampling {
  /** The highest frequency in Hz. */
  readonly frequency: number;
  /** Points in the shortest wavelength: those wanted, and the fewest at which the solver still works. */
  readonly points: number;
  readonly fewestPoints: number;
  /** The user's own choice, in metres. */
  readonly spacing?: number;
}

/** The coarsest grid over the model that carries a frequency. */
export function solverGrid(model: EarthModel, { frequency, points, fewestPoints, spacing }: Sampling): Grid {
  const [slowest] = velocityRange(model);
  const wavelength = slowest / frequency;
  if (spacing !== undefined && spacing > wavelength / fewestPoints)
    throw new InputError(
      "grid-too-coarse",
      `A spacing of ${spacing} m gives ${(wavelength / spacing).toFixed(1)} points per wavelength at ${frequency} Hz and ${slowest.toFixed(0)} m/s; the solver needs ${fewestPoints}. Use ${Math.floor(wavelength / fewestPoints)} m or less, or leave spacing out.`,
      { spacing, frequency, velocity: slowest },
    );
  const { nx, nz, dx, dz } = model.grid;
  const wanted = spacing ?? wavelength / points;
  // A model that is small against the wavelength still needs room for the stencils of off-grid points.
  const most = (cells: number, step: number): number => Math.min(wanted, Math.max(step, ((cells - 1) * step) / 12));
  return regrid(model.grid, most(nx, dx), most(nz, dz));
}
