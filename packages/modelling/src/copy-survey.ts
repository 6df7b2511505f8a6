import type { Shot, Survey } from "@ewald/acquisition";
import type { Point } from "@ewald/grid";

const copyPoint = ({ x, z }: Point): Point => ({ x, z });

const samePoint = (a: Point, b: Point): boolean => a.x === b.x && a.z === b.z;

function sameShot({ source, receivers }: Shot, other: Shot): boolean {
  if (!samePoint(source, other.source) || receivers.length !== other.receivers.length) return false;
  for (let i = 0; i < receivers.length; i++) if (!samePoint(receivers[i], other.receivers[i])) return false;
  return true;
}

const copies = new WeakMap<Survey, Survey>();

/**
 * A copy that nobody changes, and so is its own copy. An inversion asks for thousands of one survey, and gets the same one
 * while that is unchanged.
 */
export function copySurvey(survey: Survey): Survey {
  const known = copies.get(survey);
  if (known === survey) return survey;
  if (known?.length === survey.length && known.every((shot, i) => sameShot(shot, survey[i]))) return known;
  const copy = survey.map(({ source, receivers }) => ({
    source: copyPoint(source),
    receivers: receivers.map(copyPoint),
  }));
  copies.set(survey, copy).set(copy, copy);
  return copy;
}
