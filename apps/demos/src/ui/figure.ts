import { type Panel, toSvg } from "@ewald/figures";
import { delay } from "./gate.ts";
import { box, h } from "./h.ts";
import { latest } from "./latest.ts";

/** Below this many pixels a figure is scaled down whole, which leaves more of it to the data. */
const NARROWEST = 400;
/** The rest after a drawing, over the time that it took, so that live figures leave the cores to the solvers. */
const REST = 8;
/** In milliseconds. */
const [SHORTEST_REST, LONGEST_REST] = [120, 400];

export interface Figure {
  readonly element: HTMLElement;
  show(panel: Panel | undefined): void;
}

/** A picture that is swapped in before it has been decoded would flicker. */
async function decodeImages(drawing: HTMLElement): Promise<void> {
  const images = [...drawing.querySelectorAll("image")];
  await Promise.allSettled(images.map(({ href }) => h("img", { src: href.baseVal }).decode()));
}

function cover(layer: HTMLElement, figure: HTMLElement): void {
  const [inner, outer] = [figure.querySelector("image") ?? figure, figure].map((part) => part.getBoundingClientRect());
  const place = { left: inner.x - outer.x, top: inner.y - outer.y, width: inner.width, height: inner.height };
  for (const [side, pixels] of Object.entries(place)) layer.style.setProperty(side, `${pixels}px`);
  layer.hidden = false;
}

/** A panel drawn at the width of its place. A `layer` is kept over the inside of its axes. */
export function createFigure(panel?: Panel, layer?: HTMLElement): Figure {
  let drawing: HTMLElement = h("div");
  let width = 0;
  const element = box("figure", drawing);
  if (layer) element.append(Object.assign(layer, { hidden: true }));

  const draw = latest(async () => {
    if (width === 0) return;
    const began = performance.now();
    const next = h("div", { innerHTML: panel ? toSvg(panel, { width: Math.max(width, NARROWEST) }) : "" });
    const spent = performance.now() - began;
    await decodeImages(next);
    drawing.replaceWith(next);
    drawing = next;
    if (layer) cover(layer, element);
    await delay(Math.min(SHORTEST_REST + REST * spent, LONGEST_REST));
  }, reportError);

  new ResizeObserver(() => {
    if (element.clientWidth === width) return;
    width = element.clientWidth;
    draw();
  }).observe(element);

  return {
    element,
    show(next) {
      panel = next;
      draw();
    },
  };
}
