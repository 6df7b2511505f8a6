import type { AngleBand } from "@ewald/angles";
import { createGrid, type Point } from "@ewald/grid";

export const grid = createGrid({ nx: 161, nz: 97, dx: 25 });

export const backgrounds = {
  uniform: { name: "Uniform, 2000 m/s", velocity: (): number => 2000 },
  rising: { name: "Rising with depth", velocity: (_: number, z: number): number => 1700 + 0.9 * z },
  reflector: { name: "A reflector at 1800 m", velocity: (_: number, z: number): number => (z < 1800 ? 2000 : 3200) },
};

export const methods = {
  "velocity-extension": "Extension in velocity",
  "time-lag": "Extension over time lag",
  "slant-stack": "Local slant stacks",
};

/** One source, one receiver and one frequency. */
export interface Pair {
  readonly source: Point;
  readonly receiver: Point;
  readonly frequency: number;
  readonly scatteringAngle: AngleBand;
  readonly background: keyof typeof backgrounds;
  readonly method: keyof typeof methods;
}
