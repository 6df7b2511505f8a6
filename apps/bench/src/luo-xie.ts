import { fixedSpread, type Survey } from "@ewald/acquisition";
import { builtInModel, createGrid, type EarthModel } from "@ewald/grid";

/** The size of Luo and Xie's experiments: 2100 × 360 nodes at 4 × 5 m, with 70 shots and 175 receivers. */
export function luoXie(scale: number): { model: EarthModel; survey: Survey } {
  const [nx, nz] = [2100, 360].map((nodes) => Math.round(nodes * Math.sqrt(scale)));
  const grid = createGrid({ nx, nz, dx: 4, dz: 5 });
  const line = (count: number) => ({ first: (2 * nx) / count, spacing: (4 * nx) / count, count, depth: 10 });
  return {
    model: { grid, velocity: builtInModel(grid).velocity },
    survey: fixedSpread({ sources: line(70), receivers: line(175) }),
  };
}
