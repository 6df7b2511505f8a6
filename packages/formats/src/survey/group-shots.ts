import type { Survey } from "@ewald/acquisition";
import type { Point } from "@ewald/grid";
import { groupBy } from "../numbers.ts";
import type { Position, TraceHeader } from "../panel.ts";

export const place = ({ x, y, z }: Position): string => `${x} ${y} ${z}`;

/**
 * A shot is the traces of one source position and record number, unless that number merely counts traces.
 * Shots follow their record numbers and traces their channel numbers, so the order within the files does not matter.
 */
export function groupShots<Trace extends TraceHeader>(
  traces: readonly Trace[],
  project: (position: Position) => Point,
): { survey: Survey; shots: Trace[][] } {
  const shots = groupBy(traces, ({ source }) => place(source)).flatMap((group) => {
    const repeats = new Set(group.map(({ receiver }) => place(receiver))).size < group.length;
    const records = groupBy(group, ({ record }) => record);
    return repeats || records.length < group.length ? records : [group];
  });
  for (const shot of shots) shot.sort((a, b) => a.record - b.record || a.channel - b.channel);
  shots.sort((a, b) => a[0].record - b[0].record);
  const survey = shots.map((shot) => ({
    source: project(shot[0].source),
    receivers: shot.map(({ receiver }) => project(receiver)),
  }));
  return { survey, shots };
}
