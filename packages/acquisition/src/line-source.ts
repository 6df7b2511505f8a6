import { createFilter } from "@ewald/spectral";
import { demandFinite, demandPositive } from "./checks.ts";
import { polar } from "./complex.ts";
import type { Gather } from "./gather.ts";

export interface LineSourceCorrection {
  /** A typical velocity in m/s, which only scales the result. By default 1500. */
  readonly velocity?: number;
  /** The time in seconds of the wavelet's middle, from which traveltime counts. By default 0. */
  readonly delay?: number;
}

/**
 * Turns a point source's traces into a line source's. Far from the source the two Green's functions differ by
 * c √(2πt) / √(−iω): a gain, and a derivative of order −½, which lags every frequency by 45°.
 */
export function toLineSource(gather: Gather, { velocity = 1500, delay = 0 }: LineSourceCorrection): Gather {
  demandPositive({ velocity });
  demandFinite({ delay });
  const { samples, dt, start } = gather.time;
  const halfIntegral = createFilter(gather.time, (frequency) =>
    polar(frequency > 0 ? 1 / Math.sqrt(2 * Math.PI * frequency) : 0, -Math.PI / 4),
  );
  const gain = Float64Array.from(
    { length: samples },
    (_, t) => velocity * Math.sqrt(2 * Math.PI * Math.max(0, start + t * dt - delay)),
  );
  const data = halfIntegral.apply(gather.data);
  for (let i = 0; i < data.length; i++) data[i] *= gain[i % samples];
  return { ...gather, data };
}
