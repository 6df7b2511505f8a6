import type { Field } from "@ewald/grid";
import { lobeOf, type SlantStackWindow, windowRadius } from "./window.ts";

/** The numbers that describe a window centre to the kernels, in the order in which they are stored. */
export const CENTRE = [
  // Its node, and the distances in cells to the centres around it.
  "ix",
  "iz",
  "left",
  "right",
  "up",
  "down",
  // The window: its radius in metres, the cells between its samples, and the scale at which a plane wave's stacks average to the wave.
  "radius",
  "strideX",
  "strideZ",
  "gain",
  // In rad/m: of the stack, and of the plane waves that carry it to the nodes around.
  "wavenumber",
  "carrier",
  // In 1/m²: a wave that is rebuilt from its stacks has faded to (1 − fading d²)^2.5 at d metres across its path.
  "fading",
] as const;

export type Centre = Record<(typeof CENTRE)[number], number>;

/** The least mean of cos δ over a stack's lobe for which the stack can stand in for the wave away from its centre. */
const WIDEST_FAN = 0.9;

interface Medium {
  readonly velocity: Field;
  readonly frequency: number;
  readonly window: SlantStackWindow;
}

/**
 * Rows of window centres from edge to edge of the grid, about `spacing` window widths apart. A stack varies no faster
 * than its window does, so the cost for each node does not grow with the window.
 */
export function createLattice(medium: Medium, spacing: number): Centre[][] {
  const { nx, nz, dx, dz } = medium.velocity.grid;
  const cells = (width: number, cell: number, remaining: number): number =>
    Math.max(1, Math.min(remaining, Math.round((spacing * width) / cell)));
  const rows: Centre[][] = [];
  for (let iz = 0, up = 1; iz < nz; iz += up) {
    const row: Centre[] = [];
    let down = nz;
    for (let ix = 0, left = 1; ix < nx; ix += left) {
      const { span, window } = windowAt(medium, ix, iz);
      const right = cells(span, dx, nx - 1 - ix);
      down = Math.min(down, cells(span, dz, nz - 1 - iz));
      row.push({ ix, iz, left, right, up, down, ...window });
      left = right;
    }
    for (const centre of row) centre.down = down;
    rows.push(row);
    up = down;
  }
  return rows;
}

/** The window at a node, for the mean slowness of its inner half, and the width that sets the spacing of centres there. */
function windowAt(
  { velocity: { grid, data }, frequency, window }: Medium,
  ix: number,
  iz: number,
): { span: number; window: Omit<Centre, "ix" | "iz" | "left" | "right" | "up" | "down"> } {
  const { nx, nz, dx, dz } = grid;
  const radiusAt = (velocity: number): number => windowRadius(window, velocity / frequency, grid);
  const step = radiusAt(data[ix * nz + iz]) / 5;
  const clamp = (index: number, count: number): number => Math.min(count - 1, Math.max(0, Math.round(index)));
  let slowness = 0;
  let slowest = Number.POSITIVE_INFINITY;
  for (let i = -2; i <= 2; i++)
    for (let j = -2; j <= 2; j++) {
      const velocity = data[clamp(ix + (i * step) / dx, nx) * nz + clamp(iz + (j * step) / dz, nz)];
      slowness += 1 / velocity / 25;
      slowest = Math.min(slowest, velocity);
    }
  const [radius, wavenumber] = [radiusAt(1 / slowness), 2 * Math.PI * frequency * slowness];
  // Four samples in the shortest wavelength and ten across the window are enough, however fine the grid.
  const stride = (cell: number): number =>
    Math.max(1, Math.floor(Math.min(slowest / frequency / 4, radius / 5) / cell));
  const [strideX, strideZ] = [stride(dx), stride(dz)];
  const { mean, cos1, cos2 } = lobeOf(wavenumber * radius);
  // A fan of plane waves advances at cos δ of their wavenumber. Windows under about two wavelengths see too wide a fan
  // to carry a wave far, so their centres stay close together.
  const carrier = wavenumber / Math.max(cos1, WIDEST_FAN);
  const span = Math.min(2 * radiusAt(slowest), cos1 < WIDEST_FAN ? slowest / frequency / 3 : Number.POSITIVE_INFINITY);
  const gain = (strideX * dx * strideZ * dz) / (radius * radius * mean);
  const fading = (carrier ** 2 * (1 - cos2)) / (5 * (1 + cos2));
  return { span, window: { radius, strideX, strideZ, gain, wavenumber, carrier, fading } };
}
