import type { Gather } from "./gather.ts";

/** A view of each trace. */
export function tracesOf({ shot, time: { samples }, data }: Gather): Float32Array[] {
  return shot.receivers.map((_, r) => data.subarray(r * samples, (r + 1) * samples));
}

/** A copy of the gather with only these `channels`. */
export function selectTraces(gather: Gather, channels: readonly number[]): Gather {
  const { shot, time } = gather;
  const traces = tracesOf(gather);
  const data = new Float32Array(channels.length * time.samples);
  for (const [i, channel] of channels.entries()) data.set(traces[channel], i * time.samples);
  return { shot: { ...shot, receivers: channels.map((channel) => shot.receivers[channel]) }, time, data };
}
