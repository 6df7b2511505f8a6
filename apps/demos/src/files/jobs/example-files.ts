import { encodeModel } from "@ewald/formats";
import { builtInModel, createGrid, smoothModel } from "@ewald/grid";
import { fileOf } from "./file-of.ts";

/** The built-in model and a smoothed copy, as files like any other. */
export async function exampleFiles(): Promise<File[]> {
  const model = builtInModel(createGrid({ nx: 201, nz: 66, dx: 20 }));
  return Object.entries({
    "layers.rsf": model,
    "layers-smooth.rsf": smoothModel(model, { x: 400, z: 120 }),
  }).map(([name, { grid, velocity }]) => fileOf(name, encodeModel(name, { grid, data: velocity })).file);
}
