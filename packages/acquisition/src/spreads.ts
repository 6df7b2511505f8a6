import type { Point } from "@ewald/grid";
import { demandCount, demandFinite } from "./checks.ts";
import type { Survey } from "./survey.ts";

/** `count` points at x = first, first + spacing, ... and one depth, in metres. */
export interface Line {
  readonly first: number;
  readonly spacing: number;
  readonly count: number;
  readonly depth: number;
}

export interface Spread {
  readonly sources: Line;
  readonly receivers: Line;
}

function pointsOf({ first, spacing, count, depth }: Line, origin = 0): Point[] {
  demandFinite({ first, spacing, depth });
  demandCount({ count });
  return Array.from({ length: count }, (_, i) => ({ x: origin + first + i * spacing, z: depth }));
}

/** Every shot is recorded by the same receivers. */
export function fixedSpread(spread: Spread): Survey {
  const receivers = pointsOf(spread.receivers);
  return pointsOf(spread.sources).map((source) => ({ source, receivers }));
}

/** The receivers move with the source: their `first` is a signed offset from it. Those not `within` a range of x are left out. */
export function movingSpread(spread: Spread & { readonly within?: readonly [number, number] }): Survey {
  const [left, right] = spread.within ?? [-Infinity, Infinity];
  return pointsOf(spread.sources).map((source) => ({
    source,
    receivers: pointsOf(spread.receivers, source.x).filter(({ x }) => x >= left && x <= right),
  }));
}
