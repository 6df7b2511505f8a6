import { columnOf } from "./domain.ts";
import type { Plan } from "./plan.ts";

/** A field on the model's grid, times `scale`; zero outside the shot's aperture. */
export function cropToModel({ domain, options }: Plan, field: Float32Array, scale: number): Float32Array {
  const { x, z, lanes } = domain;
  const { nx, nz } = options.grid;
  const [values, places] = [new Float32Array(nx * nz), columnOf(domain)];
  for (let ix = x.start; ix < x.end; ix++)
    for (let iz = 0; iz < nz; iz++) values[x.copies[ix] * nz + iz] = scale * field[places[z.start + iz] + ix * lanes];
  return values;
}

/** Sums `scale · field / (modulus · property)` over the nodes that copy each node of the model. */
export function foldToModel(
  { domain, options }: Plan,
  field: Float32Array,
  modulus: Float32Array,
  property: Float32Array,
  scale: number,
): Float32Array {
  const { x, z, lanes } = domain;
  const [values, places] = [new Float32Array(property.length), columnOf(domain)];
  for (let ix = 0; ix < x.nodes; ix++)
    for (let iz = 0, column = x.copies[ix] * options.grid.nz; iz < z.nodes; iz++) {
      const at = places[iz] + ix * lanes;
      const node = column + z.copies[iz];
      values[node] += (scale * field[at]) / (modulus[at] * property[node]);
    }
  return values;
}
