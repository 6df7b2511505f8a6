import { colorRange } from "./color-range.ts";
import { curvePlot } from "./curve-plot.ts";
import { escapeHtml } from "./escape-html.ts";
import { imagePlot } from "./image-plot.ts";
import { layout } from "./layout.ts";
import { element, FONT_SIZE, group, INK } from "./markup.ts";
import type { Panel } from "./panel.ts";
import type { Plot } from "./plot.ts";
import { checkPositive, refuse } from "./refuse.ts";

export interface FigureOptions {
  /** What a screen reader says. The default is made of the panels' titles and labels. */
  description?: string;
  /** Panels in a row: 1 by default. */
  columns?: number;
  /** The most pixels to take: 900 by default. In a narrower place the figure shrinks, and its text with it. */
  width?: number;
}

const TOP_MARGIN = 8;

const describe = ({ title, bar, x, y }: Plot): string =>
  `${title && `${title}: `}${bar ? `${bar.label || "Values"} by ${x.label} and ${y.label}` : `${y.label} against ${x.label}`}`;

/** A self-contained SVG document, which can also stand inline in HTML. */
export function toSvg(panels: Panel | readonly Panel[], options: FigureOptions = {}): string {
  const list = [panels].flat();
  const { columns = 1, width: most = 900 } = options;
  if (list.length === 0) refuse("number of panels", 0, "at least 1");
  if (!Number.isInteger(columns) || columns < 1) refuse("columns", columns, "a whole number of at least 1");
  checkPositive("width", most);

  const images = list.filter((panel) => panel.kind === "image");
  const plots = list.map((panel) =>
    panel.kind === "image" ? imagePlot(panel, colorRange(panel, images)) : curvePlot(panel),
  );
  const { markup, width, height: bodyHeight } = layout(plots, Math.min(columns, plots.length), most);
  const height = TOP_MARGIN + bodyHeight;
  return element(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      style: "max-width:100%;height:auto",
      "font-family": "Helvetica, Arial, sans-serif",
      "font-size": FONT_SIZE,
      fill: INK,
    },
    element("title", {}, escapeHtml(options.description ?? plots.map(describe).join(". "))),
    element("rect", { width, height, fill: "#fff" }),
    group(0, TOP_MARGIN, markup),
  );
}
