import { type Grid, InputError } from "@ewald/grid";
import { checkPositive } from "./check-positive.ts";

/** The full width of the round window (1 − r²/R²)², in local wavelengths or in metres. */
export type SlantStackWindow = { readonly wavelengths: number } | { readonly metres: number };

export const DEFAULT_WINDOW: SlantStackWindow = { wavelengths: 3 };

/** R in metres, where the wavelength is as given. */
export function windowRadius(window: SlantStackWindow, wavelength: number, { dx, dz }: Grid): number {
  if ("metres" in window) checkPositive("window", window.metres, "metres");
  else checkPositive("window", window.wavelengths, "wavelengths");
  const width = "metres" in window ? window.metres : window.wavelengths * wavelength;
  const least = 4 * Math.max(dx, dz);
  if (width < least)
    throw new InputError(
      "bad-slant-stack",
      `The slant stack's window is ${width} m wide; widen it to four cells, ${least} m, or more.`,
      { width, least },
    );
  return width / 2;
}

/** How the stack around the dispersion circle answers a plane wave, for a window of unit radius. */
export interface Lobe {
  /** The mean over all directions. */
  readonly mean: number;
  /** The means of cos δ and cos 2δ under the lobe, where δ is the angle from the wave's direction. */
  readonly cos1: number;
  readonly cos2: number;
}

const STEPS_PER_E = 400;
const lobes = new Map<number, Lobe>();

/** The lobe for a wavenumber times a radius, which is rounded to a quarter of a percent. */
export function lobeOf(kR: number): Lobe {
  const key = Math.round(STEPS_PER_E * Math.log(kR));
  const lobe = lobes.get(key) ?? integrateLobe(Math.exp(key / STEPS_PER_E));
  lobes.set(key, lobe);
  return lobe;
}

function integrateLobe(kR: number): Lobe {
  const samples = 16 + Math.ceil(kR);
  // By the projection-slice theorem the window's spectrum is the cosine transform of its integrals along chords.
  const chords = Array.from(
    { length: samples },
    (_, i) => (32 / 15 / samples) * (1 - ((i + 0.5) / samples) ** 2) ** 2.5,
  );
  const moments = [0, 0, 0];
  for (let j = 0; j < samples; j++) {
    const delta = (Math.PI * (j + 0.5)) / samples;
    const apart = 2 * kR * Math.sin(delta / 2);
    const answer = chords.reduce((sum, chord, i) => sum + chord * Math.cos((apart * (i + 0.5)) / samples), 0);
    for (const m of moments.keys()) moments[m] += (answer * Math.cos(m * delta)) / samples;
  }
  return { mean: moments[0], cos1: moments[1] / moments[0], cos2: moments[2] / moments[0] };
}
