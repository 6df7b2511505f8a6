import { gray, hcl, rgb } from "d3-color";
import { interpolateCividis, interpolateMagma, interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import type { ColorMap } from "./panel.ts";

/** Light in the middle and dark at both ends, blue below and red above. Never white, which means missing. */
function cyclic(t: number): string {
  const phase = 2 * Math.PI * (t - 0.5);
  return hcl(phase < 0 ? 265 : 35, 52 * Math.abs(Math.sin(phase)), 86 - (72 * Math.abs(phase)) / Math.PI).toString();
}

export const COLOR_MAPS: Record<ColorMap, (t: number) => string> = {
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  magma: interpolateMagma,
  // Positive is dark, as on a seismic display.
  gray: (t) => gray(100 * (1 - t)).toString(),
  diverging: (t) => interpolateRdBu(1 - t),
  cyclic,
};

/** An odd number, so that zero has a colour of its own, and with one index of a byte left over for blanks. */
export const LEVELS = 255;

/** The 255 colours of a map from its low end to its high end, each as red, green and blue from 0 to 255. */
export function palette(colors: ColorMap): number[][] {
  return Array.from({ length: LEVELS }, (_, level) => {
    const { r, g, b } = rgb(COLOR_MAPS[colors](level / (LEVELS - 1)));
    return [r, g, b];
  });
}
