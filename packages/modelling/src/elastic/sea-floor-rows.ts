import { type EarthModel, mapModel } from "@ewald/grid";

/** Whether a model has both fluid and solid. */
export const hasSeaFloor = ({ shear }: EarthModel): boolean => Boolean(shear?.includes(0) && shear.some(Boolean));

/**
 * The spacing, of at most `most`, that divides rows `dz` apart into an odd number. The solver puts a sea floor halfway
 * between two rows, and any other division moves it, which loses more accuracy than the finer rows gain.
 */
export const oddDivision = (dz: number, most: number): number =>
  dz / (2 * Math.max(0, Math.ceil((dz / most - 1) / 2)) + 1);

/** The same sharp layers in rows `spacing` apart, if that is an odd division; otherwise the model itself. */
export function divideRows(model: EarthModel, spacing: number): EarthModel {
  const { nx, nz, dz } = model.grid;
  const parts = Math.round(dz / spacing);
  if (parts < 3 || parts % 2 === 0 || Math.abs((parts * spacing) / dz - 1) > 1e-6) return model;
  const rows = (nz - 1) * parts + 1;
  const divide = (values: Float32Array): Float32Array =>
    new Float32Array(nx * rows).map((_, i) => values[Math.floor(i / rows) * nz + Math.round((i % rows) / parts)]);
  return { ...mapModel(model, divide), grid: { ...model.grid, nz: rows, dz: dz / parts } };
}
