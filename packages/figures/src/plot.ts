import type { ColorMap, Range } from "./panel.ts";
import type { Scale } from "./scale.ts";

/** The rectangle inside a plot's axes, and where values fall in it. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  x(value: number): number;
  y(value: number): number;
}

export interface ColorBar {
  readonly label: string;
  readonly colors: ColorMap;
  readonly range: Range;
}

export interface LegendEntry {
  readonly name: string;
  readonly stroke: Record<string, string | number | undefined>;
}

/** A panel of either kind, ready to be laid out. */
export interface Plot {
  readonly title: string;
  readonly x: Scale;
  readonly y: Scale;
  readonly bar?: ColorBar;
  readonly legend: readonly LegendEntry[];
  /** The size of the frame, given the most width that it may have. */
  size(width: number): { width: number; height: number };
  draw(frame: Frame): string;
}
