import type { Grid, Point } from "@ewald/grid";
import { demand, demandFinite } from "./checks.ts";
import { type Taps, windowedSinc } from "./windowed-sinc.ts";

/**
 * Node (ix + i, iz + j) has the weight `xWeights[i] * zWeights[j]`. Each axis has up to 2·halfWidth weights, and one
 * where the point is on a node. Nodes may lie up to halfWidth − 1 outside the grid, in a solver's padding.
 */
export interface PointStencil {
  readonly ix: number;
  readonly iz: number;
  readonly xWeights: Float64Array;
  readonly zWeights: Float64Array;
}

export interface StencilOptions {
  /** A free surface lies on the grid's first row; only rows below it then have weights. */
  readonly freeSurface?: boolean;
  /** In nodes: 4 (the default) serves four or more points per wavelength, and 8 serves 2.5. */
  readonly halfWidth?: 4 | 8;
}

/** Kaiser's b for each half-width; that for 4 is Hicks's (2002). */
const SHAPES = { 4: 6.31, 8: 5 };

/** Pressure is odd about row 0, so a row above it counts against its image, and row 0 not at all. */
function mirrored({ first, weights }: Taps): Taps {
  if (first > 0) return { first, weights };
  const at = (row: number): number => weights[row - first] ?? 0;
  const length = Math.max(first + weights.length - 1, -first, 1);
  return { first: 1, weights: Float64Array.from({ length }, (_, i) => at(i + 1) - at(-i - 1)) };
}

/** The weights that read a field at `point`; divided by dx·dz they are a unit source there. */
export function pointStencil(
  grid: Grid,
  point: Point,
  { freeSurface = false, halfWidth = 4 }: StencilOptions = {},
): PointStencil {
  demand(halfWidth in SHAPES, "halfWidth", halfWidth, "4 or 8");
  const window = { halfWidth, shape: SHAPES[halfWidth] };
  demandFinite({ x: point.x, z: point.z });
  const x = windowedSinc((point.x - grid.x0) / grid.dx, window);
  const unbounded = windowedSinc((point.z - grid.z0) / grid.dz, window);
  const z = freeSurface ? mirrored(unbounded) : unbounded;
  return { ix: x.first, iz: z.first, xWeights: x.weights, zWeights: z.weights };
}
