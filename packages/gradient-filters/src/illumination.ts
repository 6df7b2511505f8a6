import { checkOption } from "./check-option.ts";

/**
 * Weights 1/(I/max I + `stabilizer`) that undo the uneven energy I of the wavefields, whatever its units.
 * The stabilizer, 0.001 by default, bounds the gain in the shadows. Where nothing is lit at all, every weight is 1.
 */
export function illuminationWeights(
  illumination: Float32Array,
  { stabilizer = 1e-3 }: { stabilizer?: number } = {},
): Float32Array {
  checkOption("stabilizer", stabilizer, stabilizer > 0, "a positive fraction of the largest illumination");
  let largest = 0;
  for (let i = 0; i < illumination.length; i++) {
    const value = illumination[i];
    if (!(value >= 0 && value < Number.POSITIVE_INFINITY))
      checkOption(`illumination at node ${i}`, value, false, "finite and not negative");
    if (value > largest) largest = value;
  }
  const weights = new Float32Array(illumination.length);
  if (largest === 0) return weights.fill(1);
  for (let i = 0; i < weights.length; i++) weights[i] = 1 / (illumination[i] / largest + stabilizer);
  return weights;
}
