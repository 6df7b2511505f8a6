import { checkSurvey, type Survey } from "@ewald/acquisition";
import { boundaryOf } from "@ewald/grid";
import { indices } from "../complex.ts";
import { type Dissection, dissect } from "../multifrontal/dissection.ts";
import { findPattern, type Pattern } from "../multifrontal/pattern.ts";
import type { Domain } from "../operator/domain.ts";
import { locatePoints, markNodes, type PointSet } from "../points/point-set.ts";
import { recent } from "../recent.ts";

/** Shots are summed in batches of this many, and batches in order, however the work is divided. */
export const BATCH = 16;

/** A survey on a grid, whatever the frequency and the model. */
export interface Geometry {
  readonly dissection: Dissection;
  readonly pattern: Pattern;
  /** The sources and the receivers of each batch. */
  readonly batches: readonly (readonly [PointSet, PointSet])[];
}

export const inBatches = <T>(shots: readonly T[]): T[][] =>
  indices(Math.ceil(shots.length / BATCH)).map((batch) => shots.slice(batch * BATCH, (batch + 1) * BATCH));

/** For each shot: its number of receivers, and the x and z of its source and of each receiver. */
function coordinatesOf(survey: Survey): Float64Array {
  const all = new Float64Array(survey.reduce((sum, { receivers }) => sum + 3 + 2 * receivers.length, 0));
  let end = 0;
  for (const { source, receivers } of survey) {
    all[end++] = receivers.length;
    for (let i = -1; i < receivers.length; i++) {
      const { x, z } = i < 0 ? source : receivers[i];
      all[end++] = x;
      all[end++] = z;
    }
  }
  return all;
}

function hasCoordinates(survey: Survey, all: Float64Array): boolean {
  let at = 0;
  for (const { source, receivers } of survey) {
    if (all[at++] !== receivers.length || all[at++] !== source.x || all[at++] !== source.z) return false;
    for (let i = 0; i < receivers.length; i++)
      if (all[at++] !== receivers[i].x || all[at++] !== receivers[i].z) return false;
  }
  return at === all.length;
}

let latest: { readonly coordinates: Float64Array; readonly id: number }[] = [];
let count = 0;

/** A number that is the same for surveys of the same points, among the last few. A caller may move a point in place. */
function idOf(survey: Survey): number {
  const known = latest.find(({ coordinates }) => hasCoordinates(survey, coordinates)) ?? {
    coordinates: coordinatesOf(survey),
    id: count++,
  };
  latest = [known, ...latest.filter((one) => one !== known)].slice(0, 4);
  return known.id;
}

const geometries = recent<Geometry>(({ dissection, pattern, batches }) =>
  [dissection.fronts, dissection.shapes, pattern.marks, pattern.slots]
    .map(({ byteLength }) => byteLength)
    .concat(batches.flat().flatMap((set) => [set.places, set.taps, ...set.shots].map(({ byteLength }) => byteLength)))
    .reduce((sum, bytes) => sum + bytes),
);

/** Also refuses a survey that does not lie on the grid. `depth` is that of `dissect`. */
export function geometryOf(domain: Domain, survey: Survey, depth: number): Geometry {
  const { grid, padded, padding } = domain;
  return geometries(JSON.stringify([idOf(survey), grid, padding, boundaryOf(domain), depth]), () => {
    checkSurvey(survey, grid, domain);
    const dissection = dissect(padded.nx, padded.nz, depth);
    const batches = inBatches(survey).map((shots) => {
      const [sources, receivers] = [shots.map((shot) => [shot.source]), shots.map((shot) => shot.receivers)];
      return [locatePoints(domain, sources, "source"), locatePoints(domain, receivers, "receiver")] as const;
    });
    const touched = new Uint8Array(padded.nx * padded.nz);
    for (const set of batches.flat()) markNodes(set, padded.nz, touched);
    return { dissection, batches, pattern: findPattern(dissection, touched) };
  });
}
