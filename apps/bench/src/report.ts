import { type Baseline, baselineOf } from "./baselines.ts";
import type { Measurement } from "./workload.ts";

export type Baselines = Partial<Record<Baseline, number>>;

const rounded = (value: number): number => Number(value.toPrecision(4));

/** One flat object. The first back end at the standard scale has the plain names; others add `.wasm` or `.x10`. */
export function toJson(measurements: readonly Measurement[], baselines: Baselines): Record<string, number | string> {
  const first = measurements[0]?.backend;
  const entries = measurements.flatMap(({ workload, backend, scale, seconds, peakBytes }) => {
    const suffix = (backend === first ? "" : `.${backend}`) + (scale === 1 ? "" : `.x${scale}`);
    const figures = Object.entries({ ...seconds, [`${workload}.peakMegabytes`]: peakBytes / 1e6 });
    return figures.map(([name, value]) => [name + suffix, rounded(value)]);
  });
  return { backend: first, ...Object.fromEntries(entries), ...baselines };
}

/** A time is held against its baseline; a name such as `gradient.filtered` is also held against `gradient`. */
function ratios(name: string, { seconds, scale }: Measurement, baselines: Baselines): string {
  const baseline = scale === 1 ? baselineOf(name) : undefined;
  const stem = name.slice(0, Math.max(name.lastIndexOf("."), 0));
  const references: [string | undefined, number | undefined][] = [
    [baseline, baseline && baselines[baseline]],
    [stem, seconds[stem]],
  ];
  return references
    .flatMap(([label, time]) => (time ? `${(seconds[name] / time).toPrecision(3)} × ${label}` : []))
    .join(", ");
}

export function toTable(measurements: readonly Measurement[], baselines: Baselines): string {
  const rows = [
    ["Name", "Back end", "Scale", "Seconds", "Ratio", "Peak MB"],
    ...Object.entries(baselines).map(([name, time]) => [name, "C", "1", time.toPrecision(3), "", ""]),
    ...measurements.flatMap((measurement) =>
      Object.entries(measurement.seconds).map(([name, time], row) => [
        name,
        measurement.backend,
        String(measurement.scale),
        time.toPrecision(3),
        ratios(name, measurement, baselines),
        row === 0 ? (measurement.peakBytes / 1e6).toFixed(0) : "",
      ]),
    ),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}
