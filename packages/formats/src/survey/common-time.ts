import type { TimeAxis } from "@ewald/acquisition";
import { limits } from "../limits.ts";
import { groupBy, range } from "../numbers.ts";
import { option } from "../options.ts";
import type { Reading } from "../reading.ts";
import type { Trace } from "./list-traces.ts";

/** The axis that covers every trace, whatever its delay and length. */
export function commonTime(traces: readonly Trace[], dt: number, reading: Reading): TimeAxis {
  const start = range(traces.map(({ delay }) => delay))[0];
  const windows = groupBy(traces, ({ delay, panel }) => `${delay} ${panel.samples}`).map(([trace]) => trace);
  const ends = windows.map(({ delay, panel }) => {
    const shift = (delay - start) / dt;
    if (!(Math.abs(shift - Math.round(shift)) < 0.01))
      throw reading.error(
        "mixed-sampling",
        `traces start at ${start} s and at ${delay} s, which is not a whole number of ${dt} s samples later. Resample them, or ignore the delays with ${option("headers", "delay=0")}.`,
      );
    return Math.round(shift) + panel.samples;
  });
  const samples = range(ends)[1];
  reading.limit(
    samples,
    limits.samplesPerTrace,
    "samples to cover all the traces' delays",
    `Check ${option("headers")}.`,
  );
  if (windows.length > 1)
    reading.note(
      "padded",
      `traces differ in delay or length, and are padded with zeros to ${samples} samples from ${start} s.`,
    );
  return { samples, dt, start };
}
