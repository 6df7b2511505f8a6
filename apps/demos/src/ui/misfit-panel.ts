import { curves, type Panel } from "@ewald/figures";
import { range } from "@ewald/grid";

/** The misfit `y` against the iterations so far, `x`. NaN parts the stages. */
export type Misfits = Record<"x" | "y", readonly number[]>;

/** The axes hold all of `peers`, so that their panels can be compared. */
export function misfitPanel(misfits: Misfits, peers: readonly Misfits[] = [misfits]): Panel {
  const values = peers.flatMap(({ y }) => y).filter((misfit) => misfit > 0);
  const [least, most] = range(values.length > 0 ? values : [0.01, 1]);
  return curves([misfits], {
    title: "Misfit: each stage measures its own",
    xLabel: "Iteration",
    yLabel: "Misfit",
    log: true,
    xRange: [0, Math.max(20, ...peers.map(({ x }) => x.at(-1) ?? 0))],
    yRange: [least / 1.5, most * 1.5],
    aspect: 0.28,
  });
}
