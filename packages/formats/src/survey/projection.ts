import type { Point } from "@ewald/grid";
import { brief, range, tidy } from "../numbers.ts";
import { type MapLine, option } from "../options.ts";
import type { Position, TraceHeader } from "../panel.ts";
import type { Reading } from "../reading.ts";

export interface Projection {
  project(position: Position): Point;
  /** Absent when the files' x is used as it is. */
  readonly line?: MapLine;
  /** The largest distance of a source or receiver from the line, in metres. */
  readonly crossLine: number;
}

/** Takes map positions to distances along the `line` option, or along the straight line that fits them best. */
export function projection(traces: readonly TraceHeader[], reading: Reading): Projection {
  const points = traces.flatMap(({ source, receiver }) => [source, receiver]);
  const [[west, east], [south, north]] = [range(points.map(({ x }) => x)), range(points.map(({ y }) => y))];
  const keepX = ({ x, z }: Position): Point => ({ x, z });
  if (!reading.options.line && south === north) return { project: keepX, crossLine: 0 };

  // Positions that hug the x axis are already distances along the line.
  const local = !reading.options.line && Math.max(-south, north) < 0.05 * (east - west);
  const line: MapLine =
    reading.options.line ??
    (local
      ? [
          [0, 0],
          [1, 0],
        ]
      : fitLine(points));
  const [[x0, y0], [x1, y1]] = line;
  const length = Math.hypot(x1 - x0, y1 - y0);
  const [ux, uy] = [(x1 - x0) / length, (y1 - y0) / length];
  // A tenth of a millimetre is the finest that a trace header holds.
  const project = ({ x, y, z }: Position): Point => ({
    x: Math.round(((x - x0) * ux + (y - y0) * uy) * 1e4) / 1e4 + 0,
    z,
  });
  const crossLine = range(points.map(({ x, y }) => Math.abs((y - y0) * ux - (x - x0) * uy)))[1];
  const [first, last] = range(points.map((point) => project(point).x));
  const azimuth = ((Math.atan2(ux, uy) * 180) / Math.PI + 360) % 360;
  const summary = `positions projected onto the line from (${tidy(x0, 9)}, ${tidy(y0, 9)}) at azimuth ${azimuth.toFixed(1)}°, where x runs from ${brief(first)} to ${brief(last)} m; the largest cross-line distance is ${crossLine.toFixed(2)} m`;
  if (crossLine > 0.05 * (last - first))
    reading.warn("crooked-line", `${summary}, which is far from 2-D. Select the traces of one line.`);
  else reading.note("projected", `${summary}. ${option("line")} sets another line.`);
  return local ? { project: keepX, crossLine } : { project, line, crossLine };
}

/** The principal axis, from the first point along it. It points east, or north if within a degree of that, however the line was shot. */
function fitLine(points: readonly Position[]): MapLine {
  const mean = (term: (point: Position) => number): number =>
    points.reduce((sum, point) => sum + term(point), 0) / points.length;
  const [cx, cy] = [mean(({ x }) => x), mean(({ y }) => y)];
  const angle =
    Math.atan2(
      mean(({ x, y }) => 2 * (x - cx) * (y - cy)),
      mean(({ x, y }) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const sign = angle < (-89 * Math.PI) / 180 ? -1 : 1;
  const [ux, uy] = [sign * Math.cos(angle), sign * Math.sin(angle)];
  const [from, to] = range(points.map(({ x, y }) => (x - cx) * ux + (y - cy) * uy)).map(
    (t) => [cx + t * ux, cy + t * uy] as const,
  );
  return [from, to];
}
