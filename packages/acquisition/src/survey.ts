import type { Point } from "@ewald/grid";

/** One source and the receivers that record it. */
export interface Shot {
  readonly source: Point;
  readonly receivers: readonly Point[];
}

export type Survey = readonly Shot[];
