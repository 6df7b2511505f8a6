import { encodeModel } from "@ewald/formats";
import { createField, createGrid, type Field } from "@ewald/grid";

export const grid = createGrid({ nx: 51, nz: 21, dx: 25 });
export const start = createField(grid, (_, z) => 2000 + 1.5 * z);
export const truth = createField(
  grid,
  (x, z) => 2000 + 1.5 * z + 250 * Math.exp(-((Math.hypot(x - 620, z - 180) / 120) ** 2)),
);

export const bytesOf = (name: string, field: Field) => Buffer.concat([...encodeModel(name, field)]);
