import { escapeHtml } from "./escape-html.ts";

export type Attributes = Record<string, string | number | undefined>;

export const FONT_SIZE = 12;
export const LINE_HEIGHT = 17;
export const INK = "#24292f";
export const FAINT = "#6e7781";

/** A length in pixels, to the precision that can be seen. */
export const round = (pixels: number): number => Math.round(pixels * 100) / 100;

/** Attributes are escaped; `children` are markup. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const list = Object.entries(attributes)
    .flatMap(([key, value]) =>
      value === undefined ? [] : ` ${key}="${typeof value === "number" ? round(value) : escapeHtml(value)}"`,
    )
    .join("");
  return children.length > 0 ? `<${name}${list}>${children.join("")}</${name}>` : `<${name}${list}/>`;
}

export function group(x: number, y: number, ...children: string[]): string {
  return element("g", { transform: `translate(${round(x)} ${round(y)})` }, ...children);
}

/** A line of text whose middle is at height `y`. */
export function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  return element("text", { x, y: y + 0.35 * FONT_SIZE, ...attributes }, escapeHtml(content));
}

/** Text that reads upward, centred on (x, y), in smaller type if it is longer than `room`. */
export function uprightText(content: string, x: number, y: number, room: number): string {
  const size = FONT_SIZE * Math.max(room / textWidth(content), 0.7);
  const transform = `translate(${round(x)} ${round(y)}) rotate(-90)`;
  return text(content, 0, 0, { transform, "text-anchor": "middle", "font-size": size < FONT_SIZE ? size : undefined });
}

/** An estimate, since the viewer chooses the font. */
export const textWidth = (content: string, size = FONT_SIZE): number => 0.57 * size * content.length;

/** Breaks text at spaces into lines of about `width` pixels at most. */
export function wrap(content: string, width: number, size: number): string[] {
  const most = Math.max(Math.floor(width / textWidth("x", size)), 8);
  return content.match(new RegExp(`\\S.{0,${most - 1}}(?=\\s|$)|\\S{${most}}`, "gu")) ?? [];
}

/** Markup cut off at a rectangle. A nested viewport needs no id, which could clash with another figure's in a page. */
export function clipped({ width, height }: { width: number; height: number }, ...children: string[]): string {
  return element("svg", { width, height }, ...children);
}

/** Path data through points in pixels, broken at those that are not finite. */
export function polyline(points: readonly (readonly [number, number])[]): string {
  const valid = (i: number): boolean => points[i]?.every(Number.isFinite);
  return points
    .map(([x, y], i) => (!valid(i) ? "" : valid(i - 1) ? `L${round(x)} ${round(y)}` : `M${round(x)} ${round(y)}h0`))
    .join("");
}
