import { finiteRange } from "./color-range.ts";
import { type Attributes, clipped, element, FAINT, polyline, round, text, textWidth } from "./markup.ts";
import type { CurvePanel, Range } from "./panel.ts";
import type { Frame, Plot } from "./plot.ts";
import { fittedTicks, type Scale } from "./scale.ts";

/** Okabe and Ito's colours, which colour-blind readers can tell apart, without the yellow. */
const COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];

/** The values' range with a margin, wider at the top of the page if stage labels go there. */
function paddedRange(values: number[][], { log, down, stages = [] }: CurvePanel): Range {
  const [low, high] = finiteRange(log ? values.map((list) => list.map(Math.log)) : values);
  const top = stages.some(({ label }) => label) ? 0.14 : 0.05;
  const [below, above] = down ? [top, 0.05] : [0.05, top];
  const unwarp = log ? Math.exp : Number;
  return [unwarp(low - below * (high - low)), unwarp(high + above * (high - low))];
}

function drawStages({ stages = [] }: CurvePanel, frame: Frame): string[] {
  const sorted = stages.filter(({ x }) => Number.isFinite(x)).sort((a, b) => a.x - b.x);
  return sorted.map(({ x, label }, i) => {
    const left = Math.max(frame.x(x), 0);
    const right = Math.min(frame.x(sorted[i + 1]?.x ?? Infinity), frame.width);
    const d = `M${round(left)} 0V${round(frame.height)}`;
    const fits = label && textWidth(label, 10) + 5 <= right - left;
    const caption = fits ? text(label, left + 4, 9, { fill: FAINT, "font-size": 10 }) : "";
    return element("path", { class: "stage", d, stroke: "#afb8c1", "stroke-dasharray": "3 3" }) + caption;
  });
}

export function curvePlot(panel: CurvePanel): Plot {
  const { series, title = "", log, aspect } = panel;
  const ys = series.map(({ y }) => Array.from(y));
  const xs = series.map(({ x }, i) => (x ? Array.from(x) : [...ys[i].keys()]));
  const strokes = series.map(
    ({ dashed }, i): Attributes => ({
      stroke: COLORS[i % COLORS.length],
      "stroke-width": 1.8,
      "stroke-dasharray": (dashed ?? i >= COLORS.length) ? "5 4" : undefined,
    }),
  );
  const [low, high] = panel.yRange ?? paddedRange(ys, panel);
  const y: Scale = { label: panel.yLabel, domain: panel.down ? [low, high] : [high, low], log };
  const [left, right] = finiteRange(xs);
  const margin = 0.015 * (right - left);
  const whole = xs.every((list) => list.every(Number.isInteger));

  function drawSeries(frame: Frame, i: number): string {
    const d = polyline(ys[i].map((value, k) => [frame.x(xs[i][k]), frame.y(value)]));
    const lone = d.match(/M[^ML]+(?=M|$)/g)?.join("");
    const line = { fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round", ...strokes[i] };
    const dots = lone ? element("path", { ...line, d: lone, "stroke-width": 5, "stroke-dasharray": undefined }) : "";
    return element("path", { class: "series", d, ...line }) + dots;
  }

  return {
    title,
    x: { label: panel.xLabel, domain: panel.xRange ?? [left - margin, right + margin], whole },
    y,
    legend: series.flatMap(({ name }, i) => (name ? { name, stroke: strokes[i] } : [])),
    size: (width) => ({ width, height: aspect ? aspect * width : Math.min(Math.max(0.6 * width, 150), 280) }),
    draw(frame) {
      const rules = fittedTicks(y, frame.height, "down").map(
        ({ value }) => `M0 ${round(frame.y(value))}h${round(frame.width)}`,
      );
      const grid = element("path", { d: rules.join(""), stroke: "#eaeef2" });
      return clipped(frame, grid, ...drawStages(panel, frame), ...series.map((_, i) => drawSeries(frame, i)));
    },
  };
}
