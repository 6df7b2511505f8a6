import { roundUp } from "../multifrontal/tiles.ts";

/** The matrix is symmetric, so each node stores its entries for itself and for four of its neighbours: [x, z] away. */
export const LINKS = [
  [0, 0],
  [0, 1],
  [1, -1],
  [1, 0],
  [1, 1],
] as const;

/** Rows of `pitch` floats that one grid column's links take: real and imaginary for each. */
export const LINK_ROWS = 2 * LINKS.length;

/**
 * The length of a grid column in the arrays that are vectorised along z. Node (x, z) is at place z + 1 of column x + 1,
 * so that it has neighbours on all sides, and a vector may run past the last node.
 */
export const pitchOf = (nz: number): number => roundUp(nz + 17, 16);

/** The node that stores the entry between (x, z) and (x + dx, z + dz), and which of its links that is. */
export function storedLink(x: number, z: number, dx: number, dz: number): { x: number; z: number; link: number } {
  const order = 3 * dx + dz;
  return order >= 0 ? { x, z, link: order } : { x: x + dx, z: z + dz, link: -order };
}
