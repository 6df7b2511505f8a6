import type { Arrays, Backend } from "@ewald/kernel";
import type { Dissection, Piece } from "./multifrontal/dissection.ts";
import { factorise } from "./multifrontal/factorise.ts";
import { COLUMN } from "./multifrontal/tiles.ts";
import { assemble } from "./operator/assemble.ts";
import type { Domain } from "./operator/domain.ts";
import { operatorLayout } from "./operator/load.ts";

/** The arrays that hold a model, its matrix and its factors, and that say which fronts a right-hand side reaches. */
export function factorisationLayout(domain: Domain, dissection: Dissection) {
  return {
    ...operatorLayout(domain),
    fronts: { ints: dissection.fronts.length },
    shapes: { ints: dissection.shapes.length },
    marks: { ints: dissection.count + 1 },
    slots: { ints: domain.padded.nx * domain.padded.nz },
    matrices: dissection.matrixColumns * COLUMN,
    // The root's last record may spill a vector.
    factors: (dissection.factorColumns + 1) * COLUMN,
  };
}

type FactorisationArrays = Arrays<ReturnType<typeof factorisationLayout>>;

export function loadDissection(arrays: FactorisationArrays, { fronts, shapes }: Dissection): void {
  arrays.fronts.set(fronts);
  arrays.shapes.set(shapes);
}

/** Writes the matrix's entries for some columns of the padded grid. */
export function assembleColumns(
  backend: Backend,
  domain: Domain,
  arrays: FactorisationArrays,
  [first, end]: Piece["columns"],
): void {
  const { constants, stretchX, stretchZ, surface, velocity, density, loss, masses, links } = arrays;
  const { pitch, surfacePitch } = domain;
  const medium = { constants, stretchX, stretchZ, surface, velocity, density, loss, pitch, surfacePitch };
  if (end > first)
    backend.compile(assemble)(Object.assign(medium, { masses, links, nz: domain.padded.nz, first, end }));
}

export function factorPiece(backend: Backend, domain: Domain, arrays: FactorisationArrays, piece: Piece): void {
  const { fronts, shapes, links, matrices, factors } = arrays;
  const { first, end } = piece;
  assembleColumns(backend, domain, arrays, piece.columns);
  backend.compile(factorise)({ fronts, shapes, links, pitch: domain.pitch, matrices, factors, first, end });
}
