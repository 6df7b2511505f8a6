import type { Grid, Point } from "@ewald/grid";
import { box, h } from "./h.ts";

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, z: 0 },
  ArrowRight: { x: 1, z: 0 },
  ArrowUp: { x: 0, z: -1 },
  ArrowDown: { x: 0, z: 1 },
};
/** Metres that an arrow key moves a handle, alone and with Shift. */
const [STEP, STRIDE] = [50, 250];

export interface Handle {
  readonly point: Point;
  moveTo(point: Point): void;
}

export interface HandleOptions {
  readonly name: string;
  readonly symbol: string;
  readonly point: Point;
  onMove(): void;
}

/** What lies over a section and takes the pointer. */
export interface Layer {
  readonly element: HTMLElement;
  pointOf(event: MouseEvent): Point;
  /** A marker that can be dragged, or moved by the arrow keys. */
  addHandle(options: HandleOptions): Handle;
}

export function createLayer({ nx, nz, dx, dz, x0, z0 }: Grid): Layer {
  const element = box("layer");
  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x: x0 + (((clientX - x) / width) * nx - 0.5) * dx, z: z0 + (((clientY - y) / height) * nz - 0.5) * dz };
  };
  // Two cells of margin keep a source off a free surface, where it would be silent.
  const inside = (value: number, first: number, count: number, step: number): number =>
    Math.round(Math.min(Math.max(value, first + 2 * step), first + (count - 3) * step));

  function addHandle({ name, symbol, point, onMove }: HandleOptions): Handle {
    const marker = h("button", { type: "button", className: `handle ${name.toLowerCase()}` }, symbol);
    const place = ({ x, z }: Point): void => {
      point = { x: inside(x, x0, nx, dx), z: inside(z, z0, nz, dz) };
      marker.style.left = `${(100 * ((point.x - x0) / dx + 0.5)) / nx}%`;
      marker.style.top = `${(100 * ((point.z - z0) / dz + 0.5)) / nz}%`;
      marker.ariaLabel = `${name} at ${point.x} m, ${point.z} m deep. The arrow keys move it.`;
    };
    const moveTo = (to: Point): void => {
      place(to);
      onMove();
    };
    marker.onpointerdown = ({ pointerId }) => marker.setPointerCapture(pointerId);
    marker.onpointermove = (event) => marker.hasPointerCapture(event.pointerId) && moveTo(pointOf(event));
    marker.onclick = (event) => event.stopPropagation();
    marker.onkeydown = (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey || event.metaKey) return;
      event.preventDefault();
      const step = event.shiftKey ? STRIDE : STEP;
      moveTo({ x: point.x + step * arrow.x, z: point.z + step * arrow.z });
    };
    place(point);
    element.append(marker);
    return {
      get point() {
        return point;
      },
      moveTo,
    };
  }

  return { element, pointOf, addHandle };
}
