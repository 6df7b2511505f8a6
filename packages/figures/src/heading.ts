import { element, LINE_HEIGHT, text, textWidth, wrap } from "./markup.ts";
import type { Plot } from "./plot.ts";

const TITLE_SIZE = 13;
const SWATCH = 20;

/** What stands above a frame: the title, then the legend, each on as many lines as it needs. */
export function heading({ title, legend }: Plot, width: number): { markup: string; height: number } {
  const lines = wrap(title, width, TITLE_SIZE);
  const middle = (line: number): number => (line + 0.5) * LINE_HEIGHT;
  const parts = lines.map((line, i) => text(line, 0, middle(i), { "font-size": TITLE_SIZE, "font-weight": "bold" }));
  let [count, x] = [lines.length, Infinity];
  for (const { name, stroke } of legend) {
    const length = SWATCH + 6 + textWidth(name);
    if (x + length > width) [count, x] = [count + 1, 0];
    const y = middle(count - 1);
    parts.push(element("line", { x1: x, x2: x + SWATCH, y1: y, y2: y, ...stroke }), text(name, x + SWATCH + 6, y));
    x += length + 12;
  }
  return { markup: parts.join(""), height: count * LINE_HEIGHT + 7 };
}
