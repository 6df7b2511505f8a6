import { type Field, view } from "./field.ts";
import { InputError } from "./input-error.ts";

/**
 * The RMS difference of two fields where a surface survey lights the model: the middle 80% of the width and the upper
 * two thirds of the depth. A result's error over that of its start is the error ratio.
 */
export function litError(result: Field, truth: Field): number {
  const { nx, nz } = truth.grid;
  if (result.grid.nx !== nx || result.grid.nz !== nz)
    throw new InputError(
      "grids-differ",
      `A grid of ${result.grid.nx} × ${result.grid.nz} cannot be scored against one of ${nx} × ${nz}.`,
    );
  const margin = Math.floor(nx / 10);
  const [a, b] = [result, truth].map((field) =>
    view(field)
      .hi(nx - margin, Math.floor((2 * nz) / 3))
      .lo(margin, 0),
  );
  let sum = 0;
  for (let ix = 0; ix < a.shape[0]; ix++)
    for (let iz = 0; iz < a.shape[1]; iz++) sum += (a.get(ix, iz) - b.get(ix, iz)) ** 2;
  return Math.sqrt(sum / a.size);
}
