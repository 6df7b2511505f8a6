import type { CurveOptions, CurvePanel, Series } from "./panel.ts";
import { checkPositive, checkRange, refuse } from "./refuse.ts";

/** Lines on common axes, with a legend of those that have names. */
export function curves(series: readonly Series[], options: CurveOptions): CurvePanel {
  for (const { x, y } of series)
    if (x && x.length !== y.length) refuse("number of x values", x.length, `${y.length}, as for y`);
  checkRange("xRange", options.xRange);
  checkRange("yRange", options.yRange, options.log ? 0 : -Infinity);
  checkPositive("aspect", options.aspect);
  return { ...options, kind: "curves", series };
}
