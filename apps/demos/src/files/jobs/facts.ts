import type { Description } from "@ewald/formats";

const shown = (value = Number.NaN): string => `${Number(value.toPrecision(5))}`;
const span = ([low, high]: readonly (number | undefined)[]): string =>
  low === high ? shown(low) : `${shown(low)} to ${shown(high)}`;

/** What a file holds, a sentence to a line. */
export function factsOf(description: Description): string[] {
  const { format, encoding, min, max, nonFinite, nx, nz, dx, dz, traces, samples, dt, geometry } = description;
  const { frequencies } = description;
  const size = nx
    ? `${nx} × ${nz} nodes${dx ? ` at ${shown(dx)} × ${shown(dz)} m` : ""}`
    : `${traces} ${traces === 1 ? "trace" : "traces"}${samples ? ` of ${samples} samples` : ""}`;
  return [
    `${size}${dt ? ` at ${shown(1000 * dt)} ms` : ""} (${format}, ${encoding}).`,
    min !== undefined && `Values from ${span([min, max])}${nonFinite ? `, and ${nonFinite} that are not finite` : ""}.`,
    frequencies && `Frequencies: ${frequencies.join(", ")} Hz.`,
    geometry &&
      `Shots: ${geometry.shots}, at ${span(geometry.sourceX)} m, with ${span(geometry.channels)} receivers each and offsets of ${span(geometry.offset)} m.`,
  ].filter((line) => typeof line === "string");
}
