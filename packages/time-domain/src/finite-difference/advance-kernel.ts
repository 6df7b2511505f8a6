import { defineKernel, type Kernel } from "@ewald/kernel";
import { DRIVE, driveKernel } from "../points.ts";
import { reflectKernel } from "../strips.ts";
import type { Equation } from "./equation.ts";
import { LEVEL, levelKernel } from "./level-kernel.ts";

const ADVANCE = { ...LEVEL, ...DRIVE, direction: "int", steps: "int", columns: "int", tileWidth: "int" } as const;

/**
 * Several steps, blocked in time: a tile of columns takes them all while it is in cache, and slides left at each by
 * the reach of the stencil. The last step is written to `next` and the others in place.
 */
export function advanceKernel(equation: Equation): Kernel<typeof ADVANCE> {
  const level = levelKernel(equation);
  return defineKernel("advance", ADVANCE, (k, o) =>
    k.loop(-equation.lead, o.columns.add(o.steps.sub(1).mul(equation.reach)), o.tileWidth, (tile) => {
      const [newer, older] = [k.variable(o.current), k.variable(o.previous)];
      k.loop(0, o.steps, 1, (step) => {
        const [current, previous] = [newer.get(), older.get()];
        const next = k.variable(previous);
        k.if(step.eq(o.steps.sub(1)), () => next.set(o.next));
        const from = tile.sub(step.mul(equation.reach));
        const to = from.add(o.tileWidth);
        k.call(level, { ...o, current, previous, next: next.get(), from, to });
        const inside = { field: next.get(), from: from.max(0).min(o.columns), to: to.max(0).min(o.columns) };
        k.call(driveKernel, { ...o, ...inside, sample: o.sample.add(step.mul(o.direction)) });
        k.if(o.reflects.eq(1), () => k.call(reflectKernel, { ...inside, pitch: o.pitch }));
        newer.set(previous);
        older.set(current);
      });
    }),
  );
}
