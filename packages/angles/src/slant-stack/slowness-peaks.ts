import { InputError } from "@ewald/grid";

/** One local plane wave. */
export interface SlownessPeak {
  /** In degrees from +x toward +z, which is down: −180 to 180. */
  readonly direction: number;
  /** In s/m. */
  readonly slowness: number;
  readonly amplitude: number;
}

/** The local maxima of a `slownessPlane` that reach `threshold` (0.25) of its greatest amplitude, strongest first. */
export function slownessPeaks(
  { slowness, amplitude }: { readonly slowness: Float32Array; readonly amplitude: Float32Array },
  { threshold = 0.25 }: { readonly threshold?: number } = {},
): SlownessPeak[] {
  if (!(threshold >= 0 && threshold <= 1))
    throw new InputError("bad-slant-stack", `The peaks' threshold is ${threshold}; give a share from 0 to 1.`, {
      threshold,
    });
  const n = slowness.length;
  const least = threshold * amplitude.reduce((a, b) => Math.max(a, b));
  const peaks: SlownessPeak[] = [];
  for (let i = 1; i < n - 1; i++)
    for (let j = 1; j < n - 1; j++) {
      const at = i * n + j;
      const top = amplitude[at];
      // Of equal neighbours, the first is the peak.
      const highest = (step: number): boolean => top > amplitude[at - step] && top >= amplitude[at + step];
      if (top < least || ![1, n - 1, n, n + 1].every(highest)) continue;
      const vertex = (step: number): number => {
        const [before, after] = [amplitude[at - step], amplitude[at + step]];
        return ((slowness[1] - slowness[0]) * (after - before)) / (2 * (2 * top - before - after));
      };
      const [px, pz] = [slowness[i] + vertex(n), slowness[j] + vertex(1)];
      peaks.push({ direction: (180 / Math.PI) * Math.atan2(pz, px), slowness: Math.hypot(px, pz), amplitude: top });
    }
  return peaks.sort((a, b) => b.amplitude - a.amplitude);
}
