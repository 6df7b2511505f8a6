import { createField, createGrid, type EarthModel, type Field, smooth } from "@ewald/grid";

import { WATER } from "./setting.ts";

/** Gently folded beds under water, on a trend too flat to turn a wave within the spread. */
export function randomLayers(seed: number): Field {
  let state = 7919 * seed;
  const between = (least: number, most: number): number => {
    state = (48271 * state) % 2147483647;
    return least + ((most - least) * state) / 2147483647;
  };
  const fold = { length: between(250, 600), phase: between(0, 7), height: between(0.01, 0.06) };
  const trend = { top: between(1750, 2000), slope: between(0.1, 0.5) };
  let depth = WATER;
  const beds = Array.from({ length: 14 }, () => {
    depth += between(70, 170);
    return { base: depth, factor: between(0.95, 1.05) };
  });
  return createField(createGrid({ nx: 161, nz: 81, dx: 12.5 }), (x, z) => {
    if (z < WATER) return 1500;
    const horizon = z + (z - WATER) * fold.height * Math.sin(x / fold.length + fold.phase);
    return (trend.top + trend.slope * (z - WATER)) * (beds.find(({ base }) => horizon < base)?.factor ?? 1);
  });
}

/** The truth smoothed, with an error that grows from nothing at the sea floor to `percent` 200 m below it. */
export function startOf({ grid, data }: Field, percent: number): EarthModel {
  const floor = Math.ceil(WATER / grid.dz);
  const rock = data.map((value, i) => (i % grid.nz < floor ? data[i - (i % grid.nz) + floor] : value));
  const velocity = smooth({ grid, data: rock }, { x: 500, z: 120 }).data.map((value, i) => {
    const below = (i % grid.nz) * grid.dz - WATER;
    return below < 0 ? 1500 : value * (1 + (percent / 100) * Math.min(1, below / 200));
  });
  return { grid, velocity };
}
