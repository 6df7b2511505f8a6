import { demand } from "@ewald/grid";
import { checkShape, type Data, type Measured, type MisfitOptions, zerosLike } from "./data.ts";
import { Norm } from "./norms.ts";
import { phaseDifference } from "./phase.ts";

/**
 * J = Σ w² ρ(φ²) of complex data, with φ = arg(p/d) and `huber` in radians. φ lies between −π and π, unless `phases`
 * gives it on other branches.
 */
export function phaseMisfit(
  predicted: Data,
  observed: Data,
  options: MisfitOptions & { phases?: Data } = {},
): Measured {
  demand(options.complex !== false, "complex", false, "true: only data at single frequencies have a phase");
  checkShape("observed", observed, predicted);
  const { weights, phases = phaseDifference(predicted, observed) } = options;
  const norm = new Norm(options.huber);
  const sums = { value: 0, energy: 0 };
  const adjointSource = zerosLike(predicted).map((out, shot) => {
    const p = predicted[shot];
    const w = weights?.[shot] ?? [1];
    for (let i = 0, samples = p.length / w.length; i < p.length; i += 2) {
      const weight = w[Math.floor(i / samples)] ** 2;
      const power = p[i] * p[i] + p[i + 1] * p[i + 1];
      if (weight === 0) continue;
      const phi = phases[shot][i >> 1];
      sums.value += weight * norm.value(phi * phi);
      sums.energy += (weight * Math.PI ** 2) / 3;
      if (power === 0) continue;
      // ∂φ/∂p = i p / |p|².
      const slope = (2 * weight * phi * norm.slope(phi * phi)) / power;
      out[i] = -slope * p[i + 1];
      out[i + 1] = slope * p[i];
    }
    return out;
  });
  return { ...sums, adjointSource };
}
