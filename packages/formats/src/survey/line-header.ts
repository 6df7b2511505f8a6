import type { Point } from "@ewald/grid";
import type { TraceHeader } from "../panel.ts";

/** The header of a live trace on the x axis; `shot` and `channel` count from 0. */
export function lineHeader(shot: number, channel: number, from: Point, to: Point, delay: number): TraceHeader {
  const [source, receiver] = [from, to].map(({ x, z }) => ({ x, y: 0, z }));
  return { record: shot + 1, channel: channel + 1, code: 1, source, receiver, offset: to.x - from.x, delay };
}
