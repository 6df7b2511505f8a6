import { encodeModel } from "@ewald/formats";
import { writeAtomic } from "@ewald/formats/node";
import type { EarthModel, Parameter } from "@ewald/grid";

/** Writes PREFIXvelocity.rsf, and PREFIXdensity.rsf if the model has a density, or else the `parameters` named. */
export function writeModel(
  prefix: string,
  model: EarthModel,
  parameters: readonly Parameter[] = ["velocity", "density"],
): void {
  for (const parameter of parameters) {
    const [path, data] = [`${prefix}${parameter}.rsf`, model[parameter]];
    if (data) writeAtomic(path, encodeModel(path, { grid: model.grid, data }));
  }
}
