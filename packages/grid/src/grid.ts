import { InputError } from "./input-error.ts";

/** A regular grid in metres. x runs right and z down; node (ix, iz) is at index `ix * nz + iz`. */
export interface Grid {
  readonly nx: number;
  readonly nz: number;
  readonly dx: number;
  readonly dz: number;
  /** Position of the first node. */
  readonly x0: number;
  readonly z0: number;
}

/** A position in metres. */
export interface Point {
  readonly x: number;
  readonly z: number;
}

/** A checked grid. `dz` defaults to `dx`, and the origin to zero. */
export function createGrid(shape: Pick<Grid, "nx" | "nz" | "dx"> & Partial<Grid>): Grid {
  const { nx, nz, dx, dz = dx, x0 = 0, z0 = 0 } = shape;
  const refuse = (key: string, value: number, need: string): never => {
    throw new InputError("bad-grid", `The grid's ${key} is ${value}; it must be ${need}.`, { key, value });
  };
  for (const [key, value] of Object.entries({ nx, nz }))
    if (!Number.isInteger(value) || value < 1) refuse(key, value, "a whole number of at least 1");
  for (const [key, value] of Object.entries({ dx, dz }))
    if (!Number.isFinite(value) || value <= 0) refuse(key, value, "a positive spacing in metres");
  for (const [key, value] of Object.entries({ x0, z0 })) if (!Number.isFinite(value)) refuse(key, value, "finite");
  return { nx, nz, dx, dz, x0, z0 };
}
