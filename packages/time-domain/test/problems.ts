import { ricker } from "@ewald/acquisition";
import { builtInModel, createField, createGrid } from "@ewald/grid";
import { loadBackend } from "@ewald/kernel";

export const backend = await loadBackend("auto");
export const backends = [...new Set([backend, await loadBackend("wasm")])];

export const schemes = {
  "order 4": { order: 4 },
  "order 8": { order: 8 },
  "pseudo-spectral": { scheme: "pseudo-spectral" },
};

export function uniformModel(grid, velocity, density) {
  return { grid, velocity: createField(grid, velocity).data, density: density && createField(grid, density).data };
}

export const traceOf = ({ data, time }, receiver) =>
  data.subarray(receiver * time.samples, (receiver + 1) * time.samples);
export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const grid = createGrid({ nx: 45, nz: 23, dx: 30, dz: 25, x0: -100, z0: 10 });
const variable = builtInModel(grid);

/** One source and seven receivers, most of them off the grid and some on its edges, in layered rock. */
export const small = {
  settings: { grid, time: { samples: 81, dt: 0.008, start: 0.1 }, maxVelocity: 5200, absorbingCells: 9 },
  models: { constant: { grid, velocity: variable.velocity }, variable },
  wavelet: ricker({ peakFrequency: 6, dt: 0.004 }),
  shot: {
    source: { x: 211, z: 52 },
    receivers: [
      [-100, 35],
      [333, 41],
      [590, 60],
      [871, 300],
      [1220, 111],
      [640, 560],
      [17, 480],
    ].map(([x, z]) => ({ x, z })),
  },
};
