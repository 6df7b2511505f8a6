import { createField, createGrid } from "@ewald/grid";

/** Waves of 300 m on cells that are not square. */
export const grid = createGrid({ nx: 51, nz: 57, dx: 50, dz: 45, x0: -1250, z0: -1260 });
export const nodes = grid.nx * grid.nz;
export const [speed, frequency, wavenumber] = [1500, 5, (2 * Math.PI) / 300];

/** A block whose shots are sums of plane waves, each given by its direction in degrees and its amplitude. `scale` is on the wavenumber. */
export function planeWaves(shots: [degrees: number, amplitude: number][][], width = 16, scale = 1) {
  const data = new Float32Array(2 * width * nodes);
  for (const [shot, waves] of shots.entries())
    for (const [degrees, amplitude] of waves) {
      const angle = (degrees * Math.PI) / 180;
      const phases = createField(grid, (x, z) => scale * wavenumber * (x * Math.cos(angle) + z * Math.sin(angle))).data;
      for (const [node, phase] of phases.entries()) {
        data[2 * width * node + shot] += amplitude * Math.cos(phase);
        data[2 * width * node + width + shot] += amplitude * Math.sin(phase);
      }
    }
  return { grid, width, data };
}
