import { curves, type Panel } from "@ewald/figures";

/** Each stage measures a misfit of its own, so each has its own piece of the curve, which starts at 1. */
export function misfitPanel(x: number[] = [], y: number[] = []): Panel {
  return curves([{ x, y }], {
    title: "Misfit, relative to the start of each stage",
    xLabel: "Iteration",
    yLabel: "Misfit",
    xRange: [0, Math.max(20, x.at(-1) ?? 0)],
    yRange: [0, 1.05],
    aspect: 0.25,
  });
}
