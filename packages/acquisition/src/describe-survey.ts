import { InputError, type Point } from "@ewald/grid";
import { offsetsOf, type Range } from "./offsets.ts";
import { extent, median } from "./statistics.ts";
import type { Shot, Survey } from "./survey.ts";

/** Where sources or receivers lie, in metres. */
export interface PointSummary {
  readonly x: Range;
  readonly z: Range;
  /** The median distance between neighbours (for receivers, within a shot); 0 if there are none. */
  readonly spacing: number;
}

export interface SurveyDescription {
  readonly shots: number;
  readonly traces: number;
  readonly tracesPerShot: Range;
  /** The extent of all points. */
  readonly x: Range;
  readonly z: Range;
  readonly sources: PointSummary;
  readonly receivers: PointSummary;
  /** Unsigned horizontal distances from source to receiver. */
  readonly offsets: Range;
  /** Receiver x less source x. */
  readonly signedOffsets: Range;
  readonly spread: "fixed" | "moving";
}

function summarise(groups: readonly (readonly Point[])[]): PointSummary {
  let [x, z] = [extent([]), extent([])];
  const spacings: number[] = [];
  for (const points of groups) {
    x = extent(
      points.map((point) => point.x),
      x,
    );
    z = extent(
      points.map((point) => point.z),
      z,
    );
    const sorted = points.toSorted((a, b) => a.x - b.x || a.z - b.z);
    const gaps = sorted.slice(1).map(({ x, z }, i) => Math.hypot(x - sorted[i].x, z - sorted[i].z));
    if (gaps.some(Boolean)) spacings.push(median(gaps.filter(Boolean)));
  }
  return { x, z, spacing: spacings.length > 0 ? median(spacings) : 0 };
}

/** A spread moves if its middle follows the source, which a few dropped traces do not make it do. */
function moves(shots: readonly Shot[]): boolean {
  const mean = shots.reduce((sum, { source }) => sum + source.x, 0) / shots.length;
  const middles = shots
    .map(({ receivers }) => extent(receivers.map(({ x }) => x)))
    .map(([left, right]) => (left + right) / 2);
  let [covariance, variance] = [0, 0];
  for (const [i, { source }] of shots.entries()) {
    covariance += (source.x - mean) * (middles[i] - middles[0]);
    variance += (source.x - mean) ** 2;
  }
  return covariance > 0.25 * variance;
}

/** A survey's size and geometry as plain data. */
export function describeSurvey(survey: Survey): SurveyDescription {
  const recorded = survey.filter(({ receivers }) => receivers.length > 0);
  if (recorded.length === 0)
    throw new InputError(
      "no-traces",
      `The survey has ${survey.length} shots and no receivers; it needs at least one trace.`,
    );
  const counts = survey.map(({ receivers }) => receivers.length);
  const sources = summarise([survey.map(({ source }) => source)]);
  const receivers = summarise(recorded.map((shot) => shot.receivers));
  return {
    shots: survey.length,
    traces: counts.reduce((sum, count) => sum + count),
    tracesPerShot: extent(counts),
    x: extent(sources.x, receivers.x),
    z: extent(sources.z, receivers.z),
    sources,
    receivers,
    offsets: recorded.reduce((range, shot) => extent(offsetsOf(shot).map(Math.abs), range), extent([])),
    signedOffsets: recorded.reduce((range, shot) => extent(offsetsOf(shot), range), extent([])),
    spread: moves(recorded) ? "moving" : "fixed",
  };
}
