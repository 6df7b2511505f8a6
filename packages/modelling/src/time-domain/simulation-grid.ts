import type { Wavelet } from "@ewald/acquisition";
import { type Boundary, type EarthModel, type Grid, InputError, regrid } from "@ewald/grid";
import { highestFrequency, type SchemeOptions, spacingFor } from "@ewald/time-domain";
import { elasticPoints, isElastic, slowestWaves } from "../elastic/elastic-sampling.ts";
import { hasSeaFloor, oddDivision } from "../elastic/sea-floor-rows.ts";
import { solverGrid, velocityRange } from "../solver-grid.ts";

/** A Ricker wavelet has 3% of its peak amplitude at this share of the frequency at which it has 1%. */
const CARRIED = 0.9;
/** A scheme still works with this share of the points that it wants. */
const FEWEST = 2 / 3;
const MOST_NODES = 2 ** 27;

/** The points in the shortest wavelength that a scheme wants, and the fewest at which it still works. */
export function pointsFor(scheme: SchemeOptions): { points: number; fewestPoints: number } {
  const points = 1 / spacingFor({ ...scheme, minVelocity: 1, maxFrequency: 1 });
  return { points, fewestPoints: Math.max(2, FEWEST * points) };
}

const shown = ({ nx, nz, dx, dz }: Grid): string => `${nx} × ${nz} nodes at ${+dx.toFixed(2)} × ${+dz.toFixed(2)} m`;

/** The grid on which a wavelet is sent through a model, and what the user should know about it. */
export function simulationGrid(
  given: EarthModel,
  wavelet: Wavelet,
  options: SchemeOptions & Boundary & { readonly spacing?: number | "coarsest" },
): { grid: Grid; notes: string[] } {
  const { scheme, order, spacing } = options;
  if (spacing !== undefined && spacing !== "coarsest" && !(spacing > 0 && Number.isFinite(spacing)))
    throw new InputError("bad-option", `The spacing is ${spacing}; give metres, or "coarsest".`, { spacing });
  const frequency = CARRIED * highestFrequency(wavelet);
  const sampling = { frequency, ...pointsFor({ scheme, order }) };
  if (isElastic(given)) sampling.points = elasticPoints(given, options);
  const model = slowestWaves(given);
  const [slowest] = velocityRange(model);
  const needed = slowest / frequency / sampling.points;
  const why = `The wavelet reaches ${frequency.toPrecision(3)} Hz, which at ${slowest.toFixed(0)} m/s needs a spacing of ${needed.toPrecision(3)} m`;

  const { dx, dz } = model.grid;
  const floor = hasSeaFloor(given);
  // The least refinement of a sea floor triples the rows, so a grid that still works is kept.
  const kept = floor && spacing === undefined && Math.max(dx, dz) <= needed / FEWEST;
  const asked = typeof spacing === "number" ? regrid(model.grid, spacing) : kept ? model.grid : undefined;
  const grid =
    spacing === "coarsest"
      ? solverGrid(model, sampling)
      : (asked ?? regrid(model.grid, Math.min(dx, needed), floor ? oddDivision(dz, needed) : Math.min(dz, needed)));
  if (grid.nx * grid.nz > MOST_NODES)
    throw new InputError(
      "grid-too-large",
      `${why}. A grid of ${shown(grid)} is past the limit of ${MOST_NODES} nodes. Use a lower band, a wider spacing or a smaller model.`,
      { grid, frequency },
    );
  if (asked && Math.max(grid.dx, grid.dz) > needed)
    return { grid, notes: [`${why}. On ${shown(grid)}, its highest frequencies will be dispersed.`] };
  const changed = grid.nx !== model.grid.nx || grid.nz !== model.grid.nz;
  return { grid, notes: changed && !asked ? [`${why}, so the model is resampled to ${shown(grid)}.`] : [] };
}
