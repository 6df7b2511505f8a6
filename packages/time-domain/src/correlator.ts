import { type AngleBand, bandRamps } from "@ewald/angles";
import type { InvertedProperty, ModelGradient } from "@ewald/grid";
import { relaxationOf, softening } from "./attenuation.ts";
import { type Angles, correlationKernel } from "./correlation-kernel.ts";
import { columnOf } from "./domain.ts";
import { WATER } from "./medium.ts";
import type { Simulation } from "./simulation.ts";
import { foldToModel } from "./to-model.ts";
import type { Wavefield } from "./wavefield.ts";

export interface Correlation {
  /** Velocity alone by default. */
  readonly parameters?: readonly InvertedProperty[];
  /** The scattering angles that each parameter's filtered gradient keeps; all, for a parameter that has no band. */
  readonly bands?: Partial<Record<InvertedProperty, AngleBand>>;
  /** The seconds over which Poynting vectors are averaged; by default the wavelet's shortest period. */
  readonly averaging?: number;
}

/** Sums the gradients over the stored levels, from the last to the first. */
export interface Correlator {
  /** `adjoint` has just stepped past this level. */
  add(level: number, source: Float32Array, laterSource: Float32Array, adjoint: Wavefield): void;
  /** `scale` is what one unit of the adjoint wave stands for. */
  gradient(part: "whole" | "filtered", scale: number): ModelGradient;
}

/** Fills in the two fields that only the density's gradient needs. */
function fillDensityTerms({ plan, arrays, stepper }: Simulation, density: Float32Array): void {
  const { x, z, lanes } = plan.domain;
  const { modulus, faceWeight, forcing } = arrays;
  const column = columnOf(plan.domain);
  for (const field of [faceWeight, forcing, arrays.faces]) field.fill(0);
  for (let ix = 0; ix < x.nodes; ix++)
    for (let iz = 0, start = x.copies[ix] * plan.options.grid.nz; iz < z.nodes; iz++) {
      const at = column[iz] + ix * lanes;
      faceWeight[at] = (modulus[at] * density[start + z.copies[iz]]) / (2 * WATER);
    }
  const { places, weights } = stepper.source;
  for (const [i, weight] of weights.entries()) {
    const at = places[2 * Math.floor(i / lanes)] + (i % lanes);
    forcing[at] = weight * modulus[at];
  }
}

/** Q scales what is lost, and changes the part of the modulus that acts at once. */
function qualityGradient({ plan, arrays }: Simulation, quality: Float32Array, scale: number): Float32Array {
  const { instant } = relaxationOf(plan.options, plan.clock);
  const whole = foldToModel(plan, arrays.wholeVelocity, arrays.modulus, quality, scale);
  const lost = foldToModel(plan, arrays.wholeLoss, arrays.modulus, quality, scale);
  return quality.map((q, i) => lost[i] + ((whole[i] - lost[i]) * (instant - 0.5 / q)) / (q * softening(q, instant)));
}

export function createCorrelator(simulation: Simulation, request: Correlation): Correlator {
  const { backend, plan, arrays, stepper } = simulation;
  const { model, domain, clock } = plan;
  const { parameters = ["velocity"], bands, averaging = 1 / clock.frequency } = request;
  const density = parameters.includes("density") ? model.density : undefined;
  const sums = {
    whole: { velocity: arrays.wholeVelocity, density: arrays.wholeDensity },
    filtered: { velocity: arrays.filteredVelocity, density: arrays.filteredDensity },
  };
  for (const field of Object.values(sums.whole)) field.fill(0);
  arrays.wholeLoss.fill(0);
  if (density) fillDensityTerms(simulation, density);
  if (bands) {
    arrays.ramps.set(bandRamps([bands.velocity ?? [0, 180], bands.density ?? [0, 180]]));
    for (const field of [...Object.values(sums.filtered), arrays.flows, arrays.angles]) field.fill(0);
  }
  const measured = clock.measureEvery * clock.correlateEvery;
  const { strips, pitch, aspect } = domain;
  const lost = arrays.adjointField.subarray(-domain.size);
  const fixed = { ...arrays, lost, strips, pitch, aspect, decay: Math.exp((-measured * clock.step) / averaging) };
  const [immersed, attenuates] = [domain.relief !== undefined, model.quality !== undefined];
  const kernelFor = (angles: Angles) =>
    backend.compile(correlationKernel(plan.scheme, density !== undefined, angles, immersed, attenuates));
  const measuring = kernelFor(bands ? "measured" : "none");
  const between = bands && clock.measureEvery > 1 ? kernelFor("kept") : measuring;

  return {
    add(level, source, laterSource, adjoint) {
      const correlate = (clock.steps - level) % measured === 0 ? measuring : between;
      const correction = stepper.propagator.products?.(source, adjoint, density !== undefined) ?? source;
      const sample = arrays.sourceTraces[level] ?? 0;
      correlate(Object.assign(fixed, adjoint, { source, laterSource, correction, sample }));
    },

    gradient(part, adjointScale) {
      const scale = clock.correlateEvery * simulation.scale * adjointScale;
      const gradient: ModelGradient = {};
      // K goes as the square of the velocity.
      if (parameters.includes("velocity"))
        gradient.velocity = foldToModel(plan, sums[part].velocity, arrays.modulus, model.velocity, 2 * scale);
      if (density) gradient.density = foldToModel(plan, sums[part].density, arrays.modulus, density, scale);
      if (model.quality && parameters.includes("quality"))
        gradient.quality = qualityGradient(simulation, model.quality, scale);
      return gradient;
    },
  };
}
