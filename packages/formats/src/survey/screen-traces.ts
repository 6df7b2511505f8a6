import { blocksOf, type Panel, type TraceHeader } from "../panel.ts";

/** Why a trace is not used. */
export type Fault = "dead" | "auxiliary" | "zero" | "nonFinite";

/** What the identification code says. Beside hydrophones (11), the components of other sensors (12 to 17) are not pressure. */
export function faultOfCode({ code }: TraceHeader, hasPressure: boolean): Fault | undefined {
  if (code === 2 || code === 3) return "dead";
  const isComponent = code >= 12 && code <= 17;
  return code >= 4 && code <= 22 && code !== 11 && (hasPressure || !isComponent) ? "auxiliary" : undefined;
}

/** What the values of each trace say, read a block at a time. */
export function faultsOfValues(panel: Panel): (Fault | undefined)[] {
  const faults: (Fault | undefined)[] = [];
  for (const [, data] of blocksOf(panel))
    for (let start = 0; start < data.length; start += panel.samples) {
      let sum = 0;
      for (let i = start; i < start + panel.samples; i++) sum += Math.abs(data[i]);
      faults.push(sum === 0 ? "zero" : Number.isFinite(sum) ? undefined : "nonFinite");
    }
  return faults;
}
