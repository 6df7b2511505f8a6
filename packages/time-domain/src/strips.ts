import {
  type Builder,
  defineKernel,
  type Floats,
  type Int,
  type IntLike,
  type Ints,
  type Vector,
  type VectorLike,
} from "@ewald/kernel";
import { HALO } from "./domain.ts";

/** A field's values along one axis, by their distance in cells from a node. */
export type Neighbours = (distance: number) => Vector;

/** Where the vector of a strip and column lies in a field. */
export function place(k: Builder, pitch: Int, strip: IntLike, column: IntLike): Int {
  return pitch.mul(k.int(strip).add(1)).add(
    k
      .int(column)
      .mul(k.lanes)
      .add(HALO * k.lanes),
  );
}

/** The columns that a region holds of a strip. */
export function span(region: Ints, strip: Int): [from: Int, to: Int] {
  const at = strip.mul(2);
  return [region.get(at), region.get(at.add(1))];
}

/** Calls `body` with the place and the column of each vector of a strip between two columns. */
export function eachColumn(
  k: Builder,
  pitch: Int,
  strip: Int,
  [from, to]: readonly [IntLike, IntLike],
  body: (at: Int, column: Int) => void,
): void {
  const at = k.variable(place(k, pitch, strip, from));
  k.loop(from, to, 1, (column) => {
    body(at.get(), column);
    at.update((last) => last.add(k.lanes));
  });
}

export function alongX(k: Builder, field: Floats, at: Int): Neighbours {
  return (distance) => field.load(at.add(distance * k.lanes));
}

/** Reaches at most four cells, which is the narrowest vector. */
export function alongZ(k: Builder, field: Floats, at: Int, pitch: Int): Neighbours {
  const [above, here, below] = [field.load(at.sub(pitch)), field.load(at), field.load(at.add(pitch))];
  return (distance) => {
    if (distance % k.lanes === 0) return [above, here, below][distance / k.lanes + 1];
    if (distance > 0) return k.shuffle(here, below, (lane) => lane + distance);
    return k.shuffle(above, here, (lane) => lane + k.lanes + distance);
  };
}

/** Σ weights[r] · term(r), added to `start` if there is one. */
export function weighted(weights: readonly VectorLike[], term: (r: number) => Vector, start?: Vector): Vector {
  const first = term(0).mul(weights[0]);
  return weights.slice(1).reduce<Vector>(
    (sum, weight, r) =>
      term(r + 1)
        .mul(weight)
        .add(sum),
    start ? first.add(start) : first,
  );
}

/** The derivative at the face half a cell after a node, added to `start`. */
export function toFace(weights: readonly VectorLike[], p: Neighbours, start?: Vector): Vector {
  return weighted(weights, (r) => p(r + 1).sub(p(-r)), start);
}

/** The derivative at a node of values at faces, added to `start`: minus the transpose of `toFace`. */
export function toNode(weights: readonly number[], flux: Neighbours, start?: Vector): Vector {
  return weighted(weights, (r) => flux(r).sub(flux(-r - 1)), start);
}

/** Fills the strip above a free surface with the image of the pressure, which is odd about the first row. */
export const reflectKernel = defineKernel(
  "reflect",
  { field: "floats", pitch: "int", from: "int", to: "int" },
  (k, { field, pitch, from, to }) =>
    eachColumn(k, pitch, k.int(0), [from, to], (at) =>
      field.store(at.sub(pitch), k.shuffle(field.load(at), field.load(at.add(pitch)), (lane) => k.lanes - lane).neg()),
    ),
);
