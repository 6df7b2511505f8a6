import { checkFrequency, checkTime, demandFinite, demandPositive } from "./checks.ts";
import type { Wavelet } from "./gather.ts";

export interface RickerOptions {
  /** In Hz. */
  readonly peakFrequency: number;
  /** The time of the peak in seconds; by default 1.5 periods, so that the wavelet starts from rest. */
  readonly delay?: number;
  readonly dt: number;
  /** By default, enough for the wavelet to die away. */
  readonly samples?: number;
}

/** (1 − 2a) e^{−a} with a = (π·peakFrequency·(t − delay))², from time zero. */
export function ricker({ peakFrequency, delay = 1.5 / peakFrequency, dt, samples }: RickerOptions): Wavelet {
  demandPositive({ peakFrequency, dt });
  demandFinite({ delay });
  checkFrequency({ frequency: peakFrequency }, dt);
  const time = { samples: samples ?? Math.ceil((delay + 1.5 / peakFrequency) / dt) + 1, dt, start: 0 };
  checkTime(time);
  const data = Float32Array.from({ length: time.samples }, (_, t) => {
    const a = (Math.PI * peakFrequency * (t * dt - delay)) ** 2;
    // Far tails would be denormal numbers, which slow a solver down.
    return a > 50 ? 0 : (1 - 2 * a) * Math.exp(-a);
  });
  return { time, data };
}
