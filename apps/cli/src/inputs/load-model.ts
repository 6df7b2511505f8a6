import { limits, type ModelOptions, readModel } from "@ewald/formats";
import {
  createField,
  createGrid,
  type EarthModel,
  type Field,
  type Grid,
  InputError,
  resample,
  sameGrid,
} from "@ewald/grid";
import { gardnerDensity } from "@ewald/velocity-density";
import type { DensitySpec, ModelSpec, PropertySpec } from "../job/file-schemas.ts";
import type { Output } from "../terminal/output.ts";
import { open, readOptions, tell } from "./open.ts";

type Warner = Pick<Output, "warn">;

export interface Properties {
  readonly density?: DensitySpec;
  readonly quality?: PropertySpec;
}

const describeGrid = ({ nx, nz, dx, dz, x0, z0 }: Grid): string =>
  `${nx} × ${nz} nodes over x = ${x0} to ${x0 + (nx - 1) * dx} m and z = ${z0} to ${z0 + (nz - 1) * dz} m`;

function loadField(spec: ModelSpec, property: ModelOptions["property"], output: Warner): Field {
  if ("file" in spec) {
    const { file, ...reading } = spec;
    const { field, notes } = readModel(open(file), { ...readOptions(reading), property });
    tell(output, notes);
    return field;
  }
  const { profile } = spec;
  const grid = createGrid(spec.grid);
  if (grid.nx * grid.nz > limits.values)
    throw new InputError(
      "too-large",
      `The ${property}'s grid has ${describeGrid(grid)}; the limit is ${limits.values} nodes.`,
    );
  const column = Float32Array.from({ length: grid.nz }, (_, iz) => {
    const place = (iz * (profile.length - 1)) / Math.max(grid.nz - 1, 1);
    const [above, below] = [profile[Math.floor(place)], profile[Math.ceil(place)]];
    return above + (below - above) * (place % 1);
  });
  const field = createField(grid, 0);
  for (let ix = 0; ix < grid.nx; ix++) field.data.set(column, ix * grid.nz);
  return field;
}

function coincide(a: Grid, b: Grid): boolean {
  const ends = ({ nx, nz, dx, dz, x0, z0 }: Grid): number[] => [x0, z0, x0 + (nx - 1) * dx, z0 + (nz - 1) * dz];
  const slack = [Math.max(a.dx, b.dx), Math.max(a.dz, b.dz)];
  return ends(a).every((end, i) => Math.abs(end - ends(b)[i]) <= slack[i % 2]);
}

function loadProperty(spec: DensitySpec, property: keyof Properties, model: EarthModel, output: Warner): Float32Array {
  const { grid } = model;
  if (typeof spec === "number" && property === "density" && spec < 100)
    throw new InputError(
      "bad-units",
      `The density is ${spec}, and its unit is kg/m³. Write ${1000 * spec} for ${spec} g/cm³.`,
    );
  if (typeof spec === "number") return createField(grid, spec).data;
  if ("rule" in spec) return gardnerDensity(model);
  const field = loadField(spec, property, output);
  if (sameGrid(field.grid, grid)) return field.data;
  const grids = `The ${property} has ${describeGrid(field.grid)}, and the velocity ${describeGrid(grid)}.`;
  if (!coincide(field.grid, grid))
    throw new InputError("grids-differ", `${grids} They must cover the same ground; check their spacing and origin.`);
  output.warn(`${grids} It is resampled to the velocity's grid.`);
  return resample(field, grid, "linear").data;
}

/** A velocity with its density and quality factor, all on the velocity's grid. */
export function loadModel(velocity: ModelSpec, properties: Properties, output: Warner): EarthModel {
  const { grid, data } = loadField(velocity, "velocity", output);
  const others = (["density", "quality"] as const).flatMap((name) =>
    properties[name] ? [[name, loadProperty(properties[name], name, { grid, velocity: data }, output)]] : [],
  );
  return { grid, velocity: data, ...Object.fromEntries(others) };
}

/** The shortest decimal that gives back a 32-bit value. */
function shortest(value: number): number {
  const decimals = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return decimals.find((decimal) => Math.fround(decimal) === value) as number;
}

/** A velocity that varies with depth alone, in the form that `loadModel` turns back into the same bits. */
export function profileOf({ grid, velocity }: EarthModel): ModelSpec {
  if (velocity.some((value, i) => value !== velocity[i % grid.nz]))
    throw new Error("The fitted start varies sideways, so a job file cannot hold it.");
  return { grid, profile: Array.from(velocity.subarray(0, grid.nz), shortest) };
}
