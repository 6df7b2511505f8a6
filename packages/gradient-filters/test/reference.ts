import { createField, createGrid } from "@ewald/grid";
import { loadBackend } from "@ewald/kernel";
import { cosineRamp, createFft, fftFrequencies } from "@ewald/spectral";
import { seededRandom } from "@ewald/testing";

export const backends = new Set([await loadBackend("auto"), await loadBackend("wasm")]);
export const [backend] = backends;

export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const noise = (grid, seed) => createField(grid, seededRandom(seed)).data;

/** Neither side is a whole number of vectors, and the cells are not square. */
export const grid = createGrid({ nx: 45, nz: 35, dx: 50, dz: 40 });
export const velocity = createField(grid, (x, z) => 1600 + 0.9 * z + 150 * Math.sin(x / 400));

/** The stationary low-pass by FFT, on a grid padded to `size` square. */
export function lowPassByFft({ nx, nz, dx, dz }, data, cutoff, size = 256) {
  const fft = createFft([size, size]);
  const values = new Float64Array(2 * size * size);
  const place = (i) => 2 * (Math.floor(i / nz) * size + (i % nz));
  for (let i = 0; i < nx * nz; i++) values[place(i)] = data[i];
  fft.forward(values);
  const [kx, kz] = [fftFrequencies(size, dx), fftFrequencies(size, dz)];
  for (let i = 0; i < size * size; i++) {
    const weight =
      1 - cosineRamp(2 * Math.PI * Math.hypot(kx[Math.floor(i / size)], kz[i % size]), 0.8 * cutoff, 1.2 * cutoff);
    values[2 * i] *= weight;
    values[2 * i + 1] *= weight;
  }
  fft.inverse(values);
  return Float64Array.from(data, (_, i) => values[place(i)]);
}

/** Σ F U, or Σ √U F √U, as it is written. */
export function extensionByFft({ grid, data }, gradient, { frequency, angle, references, symmetric }) {
  const [least, greatest] = [Math.min(...data), Math.max(...data)];
  const centre = (i) => least * (greatest / least) ** (i / (references - 1));
  const sum = new Float64Array(gradient.length);
  for (let i = 0; i < references; i++) {
    const unity = data.map((v) => cosineRamp(v, centre(i - 1), centre(i)) - cosineRamp(v, centre(i), centre(i + 1)));
    const part = gradient.map((g, node) => g * (symmetric ? Math.sqrt(unity[node]) : unity[node]));
    const cutoff = ((4 * Math.PI * frequency) / centre(i)) * Math.sin((angle * Math.PI) / 360);
    for (const [node, value] of lowPassByFft(grid, part, cutoff).entries())
      sum[node] += value * (symmetric ? Math.sqrt(unity[node]) : 1);
  }
  return sum;
}
