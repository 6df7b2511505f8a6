import { brief, range } from "../numbers.ts";
import { option, type Units } from "../options.ts";
import type { Reading } from "../reading.ts";

const known = {
  "m/s": { property: "velocity", factor: 1 },
  "km/s": { property: "velocity", factor: 1000 },
  "ft/s": { property: "velocity", factor: 0.3048 },
  "kg/m3": { property: "density", factor: 1 },
  "g/cm3": { property: "density", factor: 1000 },
} as const;

/** The range in which the largest value of an earth model lies, in the SI unit. */
const properties = {
  velocity: { si: "m/s", thousands: "km/s", least: 100, most: 30_000 },
  density: { si: "kg/m3", thousands: "g/cm3", least: 100, most: 30_000 },
} as const;

/** No rock in the crust is faster, in m/s. */
const fastestRock = 9000;

/** What takes `units` to SI; says so if that changes anything. */
export function unitFactor(units: Units, reading: Reading, evidence = ""): number {
  const { property, factor } = known[units];
  if (factor !== 1) reading.note("units", `converted from ${units} to ${properties[property].si}${evidence}.`);
  return factor;
}

/** Scales `data` in place to m/s or kg/m³, from the units given for this property or else those that its size shows. */
export function convertUnits(data: Float32Array, property: keyof typeof properties, reading: Reading): void {
  const factor = factorFor(data, property, reading);
  if (factor !== 1) for (let i = 0; i < data.length; i++) data[i] *= factor;
}

function factorFor(data: Float32Array, property: keyof typeof properties, reading: Reading): number {
  const { units } = reading.options;
  if (units && known[units].property === property) return unitFactor(units, reading);
  const { si, thousands, least, most } = properties[property];
  const [min, max] = range(data);
  const values = `values run from ${brief(min)} to ${brief(max)}`;
  if (max >= least / 1000 && max <= most / 1000) return unitFactor(thousands, reading, `, since its ${values}`);
  if (max < least || max > most)
    throw reading.error(
      "bad-units",
      `${values}, which is no ${property} in ${si} or ${thousands}. Check the file, or set ${option("units")}.`,
      { min, max },
    );
  if (property === "velocity" && max > fastestRock)
    reading.warn("units", `${values}, too fast for rock in m/s. If they are in feet, set ${option("units", "ft/s")}.`);
  return 1;
}
