import { element, FAINT, group, round, text, uprightText } from "./markup.ts";
import { LEVELS } from "./palette.ts";
import type { ColorBar, Frame, Plot } from "./plot.ts";
import { pngUrl } from "./raster.ts";
import { fittedTicks, positions, type Scale, ticksOf, widestLabel } from "./scale.ts";

const TICK = 4;
const BAR_GAP = 12;
const BAR_WIDTH = 12;
/** The room that the x axis takes below the frame. */
export const BOTTOM_MARGIN = 50;

/** The room that a vertical axis takes: ticks, their labels, and its own label. */
const axisWidth = (scale: Scale): number => Math.max(...[3, 8].map((count) => widestLabel(ticksOf(scale, count)))) + 30;

const barScale = ({ label, range }: ColorBar): Scale => ({ label, domain: [range[1], range[0]] });

export const leftMargin = ({ y }: Plot): number => axisWidth(y) + 4;

export const rightMargin = ({ bar }: Plot): number => (bar ? BAR_GAP + BAR_WIDTH + axisWidth(barScale(bar)) + 6 : 20);

const border = (width: number, height: number): string =>
  element("rect", { width, height, fill: "none", stroke: FAINT });

/** An axis along x = 0, with its labels to the left (side −1) or the right (side 1). */
function verticalAxis(scale: Scale, height: number, side: 1 | -1): string {
  const ticks = fittedTicks(scale, height, "down");
  const y = positions(scale, height);
  const anchor = { "text-anchor": side < 0 ? "end" : "start" };
  return [
    element("path", { d: ticks.map(({ value }) => `M0 ${round(y(value))}h${side * TICK}`).join(""), stroke: FAINT }),
    ...ticks.map(({ value, label }) => text(label, side * (TICK + 3), y(value), anchor)),
    uprightText(scale.label, side * (widestLabel(ticks) + 20), height / 2, height + 36),
  ].join("");
}

function horizontalAxis(scale: Scale, { width, x }: Frame): string {
  const ticks = fittedTicks(scale, width, "across");
  const anchor = { "text-anchor": "middle" };
  return [
    element("path", { d: ticks.map(({ value }) => `M${round(x(value))} 0v${TICK}`).join(""), stroke: FAINT }),
    ...ticks.map(({ value, label }) => text(label, x(value), 13, anchor)),
    text(scale.label, width / 2, 31, anchor),
  ].join("");
}

function colorBar(bar: ColorBar, height: number): string {
  const levels = Uint8Array.from({ length: LEVELS }, (_, i) => LEVELS - 1 - i);
  const href = pngUrl(levels, 1, bar.colors);
  return (
    element("image", { class: "color-bar", width: BAR_WIDTH, height, preserveAspectRatio: "none", href }) +
    border(BAR_WIDTH, height) +
    group(BAR_WIDTH, 0, verticalAxis(barScale(bar), height, 1))
  );
}

/** A plot with its axes and colour bar. The origin is the top left corner of the frame. */
export function drawWithAxes(plot: Plot, width: number, height: number): string {
  const frame = { width, height, x: positions(plot.x, width), y: positions(plot.y, height) };
  return [
    // The border goes underneath, so that it does not cross the marks on the surface.
    group(-0.5, -0.5, border(width + 1, height + 1)),
    plot.draw(frame),
    verticalAxis(plot.y, height, -1),
    group(0, height, horizontalAxis(plot.x, frame)),
    plot.bar ? group(width + BAR_GAP, 0, colorBar(plot.bar, height)) : "",
  ].join("");
}
