/** The nodes with x0 ≤ x < x1 and z0 ≤ z < z1, numbered with z fastest. */
export interface Box {
  readonly x0: number;
  readonly x1: number;
  readonly z0: number;
  readonly z1: number;
}

export const area = ({ x0, x1, z0, z1 }: Box): number => Math.max(x1 - x0, 0) * Math.max(z1 - z0, 0);

export const grown = ({ x0, x1, z0, z1 }: Box): Box => ({ x0: x0 - 1, x1: x1 + 1, z0: z0 - 1, z1: z1 + 1 });

export const moved = ({ x0, x1, z0, z1 }: Box, x: number, z: number): Box => ({
  x0: x0 + x,
  x1: x1 + x,
  z0: z0 + z,
  z1: z1 + z,
});

export const overlap = (a: Box, b: Box): Box => ({
  x0: Math.max(a.x0, b.x0),
  x1: Math.min(a.x1, b.x1),
  z0: Math.max(a.z0, b.z0),
  z1: Math.min(a.z1, b.z1),
});

/** The number of a node in the box, or −1 if it is outside. */
export const indexIn = ({ x0, x1, z0, z1 }: Box, x: number, z: number): number =>
  x < x0 || x >= x1 || z < z0 || z >= z1 ? -1 : (x - x0) * (z1 - z0) + z - z0;
