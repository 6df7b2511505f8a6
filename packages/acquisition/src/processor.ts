import { type Corners, cosineRamp, createBandPass, type Filter, type Samples } from "@ewald/spectral";
import { checkCorners, checkTime, demand, demandNonNegative, shown } from "./checks.ts";
import type { TimeAxis } from "./gather.ts";
import { type Mute, muteTimes } from "./mute.ts";
import type { Shot } from "./survey.ts";
import { ON_NODE } from "./windowed-sinc.ts";

/** Linear steps that observed and predicted data can both be given: the band-pass first, then the window and mutes. */
export interface Processing {
  /** Four corners in Hz of a zero-phase filter. */
  readonly bandPass?: Corners;
  /** The times in seconds that are kept whole; cosine flanks of length `taper` lie outside them. */
  readonly window?: { readonly start?: number; readonly end?: number; readonly taper?: number };
  readonly mutes?: readonly Mute[];
}

/** In seconds. */
const DEFAULT_TAPER = 0.1;

function windowAsMutes(time: TimeAxis, window: Processing["window"]): Mute[] {
  if (!window) return [];
  const last = time.start + (time.samples - 1) * time.dt;
  const { start = -Infinity, end = Infinity, taper } = window;
  const need = `a span that overlaps the record, ${shown(time.start)} to ${shown(last)} s`;
  demand(start < end && start < last && end > time.start, "window", [start, end], need);
  return [
    { side: "top", picks: [[0, Math.max(start, time.start)]], taper },
    { side: "bottom", picks: [[0, Math.min(end, last)]], taper },
  ];
}

/** Multiplies a gather's data by a mute, in place. */
function planMute(shot: Shot, { samples, dt, start }: TimeAxis, mute: Mute): (data: Samples) => void {
  const { side = "top", taper = DEFAULT_TAPER } = mute;
  demand(side === "top" || side === "bottom", "side", side, '"top" or "bottom"');
  demandNonNegative({ taper });
  const times = muteTimes(shot, mute);
  const [first, step] = side === "top" ? [0, 1] : [samples - 1, -1];
  return (data) => {
    for (const [r, line] of times.entries())
      for (let t = first; t >= 0 && t < samples; t += step) {
        const inside = step * (start + t * dt - line);
        if (inside >= -ON_NODE * dt) break;
        data[r * samples + t] *= inside <= -taper ? 0 : cosineRamp(inside, -taper, 0);
      }
  };
}

/** The `processing` of one shot's traces as a linear operator with its exact adjoint. */
export function createProcessor(shot: Shot, time: TimeAxis, { bandPass, window, mutes = [] }: Processing): Filter {
  checkTime(time);
  const steps = [...windowAsMutes(time, window), ...mutes].map((mute) => planMute(shot, time, mute));
  if (bandPass) {
    checkCorners(bandPass, time.dt);
    const filter = createBandPass(time, bandPass);
    steps.unshift((data) => filter.apply(data, data));
  }
  const length = shot.receivers.length * time.samples;
  const run = <T extends Samples>(order: typeof steps, input: T, output = input.slice() as T): T => {
    for (const data of [input, output])
      demand(data.length === length, "the data's length", data.length, `${length}, a trace for each receiver`);
    output.set(input);
    for (const step of order) step(output);
    return output;
  };
  // Each step is its own adjoint.
  return {
    apply: (input, output) => run(steps, input, output),
    adjoint: (input, output) => run(steps.toReversed(), input, output),
  };
}
