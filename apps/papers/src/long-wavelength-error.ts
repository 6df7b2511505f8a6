import { type EarthModel, type Field, litError, smooth } from "@ewald/grid";

/** Standard deviations in metres: a wavelength and half of one, in water at 5 Hz. */
export const SMOOTHING = { x: 300, z: 150 };

/** Gives the error of a model's long wavelengths, in m/s. `smoothing` is in metres. */
export function longWavelengthError(truth: Field, smoothing = SMOOTHING): (model: EarthModel) => number {
  const wanted = smooth(truth, smoothing);
  return ({ grid, velocity }) => litError(smooth({ grid, data: velocity }, smoothing), wanted);
}
