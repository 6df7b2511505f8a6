import { max, range, sum } from "d3-array";
import { BOTTOM_MARGIN, drawWithAxes, leftMargin, rightMargin } from "./axes.ts";
import { heading } from "./heading.ts";
import { group } from "./markup.ts";
import type { Plot } from "./plot.ts";

const NARROWEST = 80;

/** Neighbours in a row whose colour bars would be the same keep only the last. */
function withoutRepeatedBars(plots: readonly Plot[], columns: number): Plot[] {
  return plots.map((plot, i) => {
    const repeated = (i + 1) % columns > 0 && JSON.stringify(plot.bar) === JSON.stringify(plots[i + 1]?.bar);
    return repeated ? { ...plot, bar: undefined } : plot;
  });
}

/** Plots in rows of `columns`, with their frames aligned, within about `width` pixels. */
export function layout(
  all: readonly Plot[],
  columns: number,
  width: number,
): { markup: string; width: number; height: number } {
  const plots = withoutRepeatedBars(all, columns);
  const widest = (measure: (plot: Plot) => number): number[] =>
    range(columns).map((column) => max(plots, (plot, i) => (i % columns === column ? measure(plot) : 0)) ?? 0);
  const [lefts, rights] = [widest(leftMargin), widest(rightMargin)];
  const available = Math.max(Math.floor((width - sum(lefts) - sum(rights)) / columns), NARROWEST);
  const frames = widest((plot) => plot.size(available).width);
  const cells = frames.map((frame, column) => lefts[column] + frame + rights[column]);

  const parts: string[] = [];
  let top = 0;
  for (let first = 0; first < plots.length; first += columns) {
    const row = plots.slice(first, first + columns).map((plot, column) => ({
      plot,
      size: plot.size(available),
      above: heading(plot, frames[column] + rights[column]),
      left: Math.round(sum(cells.slice(0, column)) + lefts[column]),
    }));
    top += max(row, ({ above }) => above.height) ?? 0;
    for (const { plot, size, above, left } of row) {
      const body = drawWithAxes(plot, Math.round(size.width), Math.round(size.height));
      parts.push(group(left, top, group(0, -above.height, above.markup), body));
    }
    top += Math.round(max(row, ({ size }) => size.height) ?? 0) + BOTTOM_MARGIN;
  }
  return { markup: parts.join(""), width: Math.ceil(sum(cells)), height: top };
}
