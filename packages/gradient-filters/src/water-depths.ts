import { checkModel, type Field } from "@ewald/grid";

/** Sound speeds in m/s, from cold fresh water to warm or deep sea. */
const [SLOWEST, FASTEST] = [1400, 1560];
/** A thermocline changes the speed by up to about this many m/s per metre; sediments change it several times faster. */
const STEEPEST = 0.1;

/**
 * The depth of the sea floor in each column, halfway between the last node of water and the next. Water is two or more
 * nodes at the top, at a nearly constant speed of sound in water, with something else below. A column with none gets
 * zero, or the top of the grid if that is higher.
 */
export function waterDepths({ grid, data }: Field): Float32Array {
  checkModel({ grid, velocity: data });
  const { nx, nz, dz, z0 } = grid;
  return Float32Array.from({ length: nx }, (_, ix) => {
    const column = data.subarray(ix * nz, (ix + 1) * nz);
    // The extra 1 m/s allows for a model that is stored in whole numbers.
    const departs = (iz: number, from: number): boolean =>
      Math.abs(column[iz] - column[from]) > 1 + STEEPEST * (iz - from) * dz;
    const floor = column.findIndex(
      (v, iz) => v < SLOWEST || v > FASTEST || departs(iz, 0) || departs(iz, Math.max(0, iz - 1)),
    );
    return floor < 2 ? Math.min(0, z0) : z0 + (floor - 0.5) * dz;
  });
}
