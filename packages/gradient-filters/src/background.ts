import { checkModel, type Field, type Grid } from "@ewald/grid";
import type { Backend } from "@ewald/kernel";
import { checkOption } from "./check-option.ts";
import { padColumns, padded } from "./columns.ts";

/** What every filter that follows the local wavelength needs. */
export interface BackgroundOptions {
  readonly backend: Backend;
  /** In m/s. It is copied, so later changes do not reach the filter. */
  readonly velocity: Field;
  /** In Hz. */
  readonly frequency: number;
  /** A low-pass falls from 1 to 0 between 1 − `edge` and 1 + `edge` times its cutoff wavenumber. The default is 0.2. */
  readonly edge?: number;
}

export interface Background {
  readonly backend: Backend;
  readonly grid: Grid;
  /** With padded columns. */
  readonly velocity: Float32Array;
  /** The least and the greatest velocity in each row of the grid. */
  readonly slowest: Float32Array;
  readonly fastest: Float32Array;
  readonly range: readonly [number, number];
  /** In rad/s. */
  readonly omega: number;
  readonly edge: number;
}

export function createBackground({
  backend,
  velocity: { grid, data },
  frequency,
  edge = 0.2,
}: BackgroundOptions): Background {
  checkModel({ grid, velocity: data }, "The filter's model");
  checkOption("frequency", frequency, frequency > 0, "a positive number of Hz");
  checkOption("edge", edge, edge >= 0.02 && edge <= 1, "a fraction of the cutoff from 0.02 to 1");
  const { nx, nz } = grid;
  const [slowest, fastest] = [data.slice(0, nz), data.slice(0, nz)];
  for (let ix = 1; ix < nx; ix++)
    for (let iz = 0; iz < nz; iz++) {
      const value = data[ix * nz + iz];
      if (value < slowest[iz]) slowest[iz] = value;
      if (value > fastest[iz]) fastest[iz] = value;
    }
  const range = [slowest.reduce((a, b) => Math.min(a, b)), fastest.reduce((a, b) => Math.max(a, b))] as const;
  const velocity = new Float32Array(nx * padded(nz));
  padColumns(grid, data, velocity);
  return { backend, grid, velocity, slowest, fastest, range, omega: 2 * Math.PI * frequency, edge };
}
