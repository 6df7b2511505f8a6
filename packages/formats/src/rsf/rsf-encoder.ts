import { utf8 } from "../byte-source.ts";
import type { Encoder } from "../encoder.ts";
import { tidy } from "../numbers.ts";
import type { PanelShape } from "../panel.ts";
import { encodeSamples } from "../samples.ts";
import { separator } from "./rsf-header.ts";

function axis(index: number, size: number, label: string, unit: string, step?: number, start = 0): string {
  const sampling = step === undefined ? "" : ` d${index}=${step} o${index}=${start}`;
  return `n${index}=${size}${sampling} label${index}="${label}"${unit && ` unit${index}="${unit}"`}`;
}

/** One file of little-endian floats, with depth or time on axis 1. */
export function rsfEncoder(shape: PanelShape): Encoder {
  const { kind, traces, samples, grid, time } = shape;
  const inDepth = kind === "model" && !time;
  const spread = inDepth ? undefined : spreadLines(shape);
  const axes = inDepth
    ? [axis(1, samples, "Depth", "m", grid?.dz, grid?.z0), axis(2, traces, "Distance", "m", grid?.dx, grid?.x0)]
    : [axis(1, samples, "Time", "s", time?.dt, time?.start), ...(spread ?? [axis(2, traces, "Trace", "", 1, 1)])];
  return {
    head: utf8([...axes, 'data_format="native_float" esize=4 in="stdin"', "", separator].join("\n")),
    block: (_, data) => encodeSamples(data, true),
    holds: { axes: true, geometry: spread !== undefined },
  };
}

/** Axes 2 and 3 of a survey that is regular enough to have them: a fixed or a moving spread at one depth. */
function spreadLines({ header, traces }: PanelShape): string[] | undefined {
  if (!header) return undefined;
  const { source, receiver, delay } = header(0);
  let channels = 1;
  while (channels < traces && header(channels).source.x === source.x) channels++;
  if (traces % channels) return undefined;
  const nextShot = header(channels % traces);
  const [d2, d3] = [header(1 % channels).receiver.x - receiver.x, nextShot.source.x - source.x];
  const moving = nextShot.receiver.x !== receiver.x;
  if (channels > 1 && d2 === 0) return undefined;
  for (let trace = 0; trace < traces; trace++) {
    const { source: s, receiver: r, ...rest } = header(trace);
    const shift = Math.floor(trace / channels) * d3;
    const x = receiver.x + (trace % channels) * d2 + (moving ? shift : 0);
    const misses = [s.x - source.x - shift, s.y, s.z - source.z, r.x - x, r.y, r.z - receiver.z, rest.delay - delay];
    if (!misses.every((miss) => Math.abs(miss) < 1e-6)) return undefined;
  }
  return [
    axis(2, channels, moving ? "Offset" : "Receiver", "m", tidy(d2) || 1, tidy(receiver.x - (moving ? source.x : 0))),
    axis(3, traces / channels, "Source", "m", tidy(d3) || 1, source.x),
    `source_z=${source.z} receiver_z=${receiver.z}`,
  ];
}
