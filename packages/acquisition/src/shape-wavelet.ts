import { type Corners, createBandPass, createFilter, type Filter } from "@ewald/spectral";
import { checkCorners, demandFinite } from "./checks.ts";
import { polar } from "./complex.ts";
import type { TimeAxis, Wavelet } from "./gather.ts";
import { extent } from "./statistics.ts";

export interface ShapingOptions {
  /**
   * Whether the time axis grows at both ends, to before time zero if need be, to hold the filter's ringing (the default).
   * Cutting the ringing off brings back some of what was filtered out.
   */
  readonly extend?: boolean;
}

/** Ringing under this fraction of the peak is left out. */
const NEGLIGIBLE = 1e-4;
/** In seconds: the most ringing that is kept, which a flank of no width would never end. */
const LONGEST_RINGING = 10;

function filtered({ time, data }: Wavelet, ringing: number, filterFor: (time: TimeAxis) => Filter): Wavelet {
  const margin = Math.ceil(ringing / time.dt);
  const padded = new Float32Array(time.samples + 2 * margin);
  padded.set(data, margin);
  filterFor({ ...time, samples: padded.length }).apply(padded, padded);
  const least = NEGLIGIBLE * extent(padded.map(Math.abs))[1];
  const isKept = (value: number, t: number): boolean =>
    Math.abs(value) > least || (t >= margin && t < margin + time.samples);
  const [first, end] = [padded.findIndex(isKept), padded.findLastIndex(isKept) + 1];
  return {
    time: { samples: end - first, dt: time.dt, start: time.start + (first - margin) * time.dt },
    data: padded.slice(first, end),
  };
}

/** Advances the phase of every frequency: cos(ωt) becomes cos(ωt + degrees). */
export function rotatePhase(wavelet: Wavelet, degrees: number, { extend = true }: ShapingOptions = {}): Wavelet {
  demandFinite({ degrees });
  const ringing = extend ? wavelet.time.samples * wavelet.time.dt : 0;
  return filtered(wavelet, ringing, (time) => createFilter(time, () => polar(1, (degrees * Math.PI) / 180)));
}

/** A zero-phase band-pass with `corners` in Hz; [4, 5, Infinity, Infinity] tapers to nothing between 5 and 4 Hz. */
export function bandLimit(wavelet: Wavelet, corners: Corners, { extend = true }: ShapingOptions = {}): Wavelet {
  checkCorners(corners, wavelet.time.dt);
  const lowFlank = corners[1] > 0 ? corners[1] - corners[0] : Infinity;
  const highFlank = corners[2] < Infinity ? corners[3] - corners[2] : Infinity;
  const ringing = extend ? Math.min(LONGEST_RINGING, 2.5 / Math.min(lowFlank, highFlank)) : 0;
  return filtered(wavelet, ringing, (time) => createBandPass(time, corners));
}
