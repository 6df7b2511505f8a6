import { createGrid, type Grid, InputError, type Padding, padGrid } from "@ewald/grid";
import { pitchOf } from "./links.ts";

/** What fixes the discrete equation, whatever the model. */
export interface DomainOptions {
  readonly grid: Grid;
  /** The least and greatest velocity in m/s, which set the stencil and the PML. Models may stray outside it. */
  readonly velocityRange: readonly [number, number];
  /** Whether pressure is zero on the grid's first row. Otherwise the top absorbs too. */
  readonly freeSurface?: boolean;
  /** Nodes added on each absorbing side: four that only copy the edge, and then the PML. Default 12. */
  readonly padding?: number;
}

/** Unstretched cells around the model, which hold the stencils of points on its edge. */
export const MARGIN = 4;

export interface Domain {
  readonly grid: Grid;
  readonly velocityRange: readonly [number, number];
  readonly freeSurface: boolean;
  readonly padding: Padding;
  readonly padded: Grid;
  readonly pitch: number;
}

export function demand(valid: boolean, key: string, value: unknown, need: string): asserts valid {
  if (!valid)
    throw new InputError("bad-option", `The value of ${key} is ${value}; it must be ${need}.`, { key, value });
}

export function createDomain(options: DomainOptions): Domain {
  const { velocityRange, freeSurface = false, padding: cells = 12 } = options;
  const grid = createGrid(options.grid);
  const [least, greatest] = velocityRange ?? [];
  const rising = least > 0 && greatest >= least && Number.isFinite(greatest);
  demand(rising, "velocityRange", velocityRange, "the least and the greatest velocity, in m/s");
  demand(Number.isInteger(cells) && cells >= MARGIN + 2, "padding", cells, `a whole number of at least ${MARGIN + 2}`);
  const padding = { left: cells, right: cells, top: freeSurface ? 0 : cells, bottom: cells };
  const padded = padGrid(grid, padding);
  return { grid, velocityRange: [least, greatest], freeSurface, padding, padded, pitch: pitchOf(padded.nz) };
}
