import { chooseScheme } from "./choose-scheme.ts";
import { checkScheme, demandPositive, type SchemeOptions } from "./options.ts";

/** The widest grid spacing, in metres, on which a scheme carries `maxFrequency` (Hz) at `minVelocity` (m/s). */
export function spacingFor(
  band: SchemeOptions & { readonly minVelocity: number; readonly maxFrequency: number },
): number {
  const { minVelocity = Number.NaN, maxFrequency = Number.NaN } = band;
  checkScheme(band);
  demandPositive({ minVelocity, maxFrequency });
  return minVelocity / maxFrequency / chooseScheme(band).pointsPerWavelength;
}
