import type { Grid, Point } from "@ewald/grid";
import { demandFinite } from "./checks.ts";
import { type KaiserWindow, type Taps, windowedSinc } from "./windowed-sinc.ts";

/**
 * Node (ix + i, iz + j) has the weight `xWeights[i] * zWeights[j]`. Each axis has up to eight weights, and just one
 * where the point is on a node. Nodes may lie up to three outside the grid, in a solver's padding.
 */
export interface PointStencil {
  readonly ix: number;
  readonly iz: number;
  readonly xWeights: Float64Array;
  readonly zWeights: Float64Array;
}

/** Hicks (2002): the best window of this width for four or more points per wavelength. */
const HICKS: KaiserWindow = { halfWidth: 4, shape: 6.31 };

/** Pressure is odd about row 0, so a row above it counts against its image, and row 0 not at all. */
function mirrored({ first, weights }: Taps): Taps {
  if (first > 0) return { first, weights };
  const at = (row: number): number => weights[row - first] ?? 0;
  const length = Math.max(first + weights.length - 1, -first, 1);
  return { first: 1, weights: Float64Array.from({ length }, (_, i) => at(i + 1) - at(-i - 1)) };
}

/**
 * The weights that read a field at `point`; divided by dx·dz they are a unit source there.
 * A `freeSurface` lies on the grid's first row, and then only rows below it have weights.
 */
export function pointStencil(
  grid: Grid,
  point: Point,
  { freeSurface = false }: { freeSurface?: boolean } = {},
): PointStencil {
  demandFinite({ x: point.x, z: point.z });
  const x = windowedSinc((point.x - grid.x0) / grid.dx, HICKS);
  const unbounded = windowedSinc((point.z - grid.z0) / grid.dz, HICKS);
  const z = freeSurface ? mirrored(unbounded) : unbounded;
  return { ix: x.first, iz: z.first, xWeights: x.weights, zWeights: z.weights };
}
