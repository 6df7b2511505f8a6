import { type Boundary, type EarthModel, resampleModel, verticalPoints } from "@ewald/grid";
import { solverGrid, velocityRange } from "@ewald/modelling";
import { ceilingFor, HEADROOM, pointsFor } from "@ewald/modelling/internal";
import type { Corners } from "@ewald/spectral";
import type { SolverSettings } from "@ewald/time-domain";
import { gradientRequest } from "../stages/stage-keys.ts";
import type { TimeDomainOptions } from "./stage.ts";

/** Points in the shortest wavelength with fitted weights, and those from which Taylor's weights are the better. */
const POINTS = { fitted: 3.6, taylor: 6 };

/** The error in wave speed that the step may cause where it stays in the traces, and where it is taken out. */
export const STEP_ERROR = { plain: 0.003, corrected: 0.015 };

/**
 * The top is thicker, since waves graze it. With the two cells that a flux reaches inward it fills whole vectors, and the
 * bottom gets the cells that its last vector computes anyway.
 */
function thinLayers(rows: number, freeSurface?: boolean): SolverSettings["absorbingCells"] {
  const top = 14;
  const above = rows + (freeSurface ? 0 : top);
  return { top, sides: 8, bottom: 8 * Math.ceil(above / 8 + 1) - above };
}

export interface Discretised {
  readonly settings: Omit<SolverSettings, "time"> & { readonly maxVelocity: number };
  /** The model on the settings' grid. */
  readonly resampled: EarthModel;
}

/** The grid, the time step and the boundaries of a stage: no finer than its band needs. */
export function discretise(
  stage: TimeDomainOptions,
  model: EarthModel,
  corners: Corners,
  boundary: Boundary,
): Discretised {
  const { scheme, order, stepError, spacing, aperture = (model.grid.nz - 1) * model.grid.dz } = stage;
  const vertical = verticalPoints(boundary);
  // The ground and geophones have errors of their own, which a coarser grid or a longer step would raise.
  const land = boundary.topography || vertical.source || vertical.receiver;
  const lean = stepError === undefined && scheme === "finite-difference" && order !== 4 && !land;
  const { points, fewestPoints } = pointsFor({ scheme, order });
  const frequency = (corners[2] + corners[3]) / 2;
  const wanted = stage.pointsPerWavelength ?? (lean ? POINTS.fitted : points);
  const grid = solverGrid(model, { points: wanted, fewestPoints, spacing, frequency });
  const resampled = resampleModel(model, grid);
  const [slowest, fastest] = velocityRange(model);
  const common = { grid, scheme, order, aperture, maxFrequency: corners[3] };
  if (!lean)
    return {
      settings: { ...common, stepError: stepError ?? STEP_ERROR.plain, maxVelocity: HEADROOM * fastest },
      resampled,
    };
  const settings = {
    ...common,
    fitted: slowest / frequency < POINTS.taylor * grid.dx,
    absorbingCells: thinLayers(grid.nz, boundary.freeSurface),
    correctDispersion: true,
    splitsAngles: gradientRequest(stage).bands !== undefined,
    stepError: STEP_ERROR.corrected,
    // The traces no longer depend on the step, so it may shorten when a model grows faster.
    maxVelocity: ceilingFor({ correctDispersion: true }, resampled),
  };
  return { settings, resampled };
}
