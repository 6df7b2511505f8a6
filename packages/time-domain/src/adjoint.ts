import { type AngleBand, bandRamps } from "@ewald/angles";
import { InputError, type ModelGradient, type Parameter } from "@ewald/grid";
import { defineKernel } from "@ewald/kernel";
import { correlationKernel } from "./correlation-kernel.ts";
import { columnOf } from "./domain.ts";
import type { History } from "./history.ts";
import { WATER } from "./medium.ts";
import { demand, demandPositive } from "./options.ts";
import { checkSamples } from "./plan.ts";
import { normalise, type Simulation } from "./simulation.ts";
import { cropToModel, foldToModel } from "./to-model.ts";
import { fieldsOf } from "./wavefield.ts";

export interface AdjointOptions {
  /** Velocity alone by default. */
  readonly parameters?: readonly Parameter[];
  /** The scattering angles that each parameter's filtered gradient keeps; all, for a parameter that has no band. */
  readonly bands?: Partial<Record<Parameter, AngleBand>>;
  /** The seconds over which Poynting vectors are averaged; by default the wavelet's shortest period. */
  readonly averaging?: number;
  readonly illumination?: boolean;
}

export interface AdjointResult {
  /** ∂J/∂velocity at fixed density and ∂J/∂density at fixed velocity, at each node. */
  readonly gradient: ModelGradient;
  /** The part of the gradient within the bands, if there are any. */
  readonly filtered?: ModelGradient;
  /** ∫ p² dt of the source's wave, if it was asked for. */
  readonly illumination?: Float32Array;
}

const squaresKernel = defineKernel(
  "squares",
  { sum: "floats", field: "floats", size: "int" },
  (k, { sum, field, size }) =>
    k.loop(0, size, k.lanes, (i) => sum.store(i, field.load(i).mul(field.load(i)).add(sum.load(i)))),
);

function checkRequest({ plan }: Simulation, { parameters = [], bands = {}, averaging }: AdjointOptions): void {
  demandPositive({ averaging });
  for (const name of [...parameters, ...Object.keys(bands)])
    demand(name === "velocity" || name === "density", "parameter", name, '"velocity" or "density"');
  if (parameters.includes("density") && !plan.model.density)
    throw new InputError(
      "no-density",
      "A density gradient needs a model with a density. Give it one; it may be uniform.",
    );
}

/** Fills in the two fields that only the density's gradient needs. */
function fillDensityTerms(
  { plan, arrays, stepper }: Simulation,
  density: Float32Array,
  faceWeight: Float32Array,
  forcing: Float32Array,
): void {
  const { x, z, lanes } = plan.domain;
  const column = columnOf(plan.domain);
  for (let ix = 0; ix < x.nodes; ix++)
    for (let iz = 0, start = x.copies[ix] * plan.options.grid.nz; iz < z.nodes; iz++) {
      const at = column[iz] + ix * lanes;
      faceWeight[at] = (arrays.modulus[at] * density[start + z.copies[iz]]) / (2 * WATER);
    }
  const { places, weights } = stepper.source;
  for (const [i, weight] of weights.entries()) {
    const at = places[2 * Math.floor(i / lanes)] + (i % lanes);
    forcing[at] = weight * arrays.modulus[at];
  }
}

/** Sends ∂J/∂sample back from the receivers and correlates its wave with the source's. */
export function runAdjoint(
  simulation: Simulation,
  history: History,
  adjointSource: Float32Array,
  request: AdjointOptions,
): AdjointResult {
  const { plan, arrays, stepper } = simulation;
  const { options, model, domain, clock } = plan;
  const { strips, pitch, size, aspect } = domain;
  const { parameters = ["velocity"], bands, averaging = 1 / clock.frequency } = request;
  checkRequest(simulation, request);
  checkSamples("The adjoint source", adjointSource, plan.shot.receivers.length * options.time.samples);
  const wantsDensity = parameters.includes("density");
  const interval = clock.correlateEvery * clock.step;

  const [velocity, density, filteredVelocity, filteredDensity, faces, faceWeight, forcing, squares, ...rest] = fieldsOf(
    arrays.correlation.fill(0),
    size,
  );
  const sources = rest.slice(0, 2);
  const flows = arrays.correlation.subarray(10 * size);
  arrays.ramps.set(bandRamps([bands?.velocity ?? [0, 180], bands?.density ?? [0, 180]]));
  if (wantsDensity && model.density) fillDensityTerms(simulation, model.density, faceWeight, forcing);
  const { buoyancyX, buoyancyZ, dampingX, dampingZ, ramps } = arrays;
  const sums = { velocity, density, filteredVelocity, filteredDensity, faces, flows };
  const fixed = {
    ...sums,
    buoyancyX,
    buoyancyZ,
    dampingX,
    dampingZ,
    faceWeight,
    forcing,
    ramps,
    strips,
    pitch,
    size,
    aspect,
  };
  const correlate = options.backend.compile(correlationKernel(plan.scheme, wantsDensity, bands !== undefined));
  const decay = Math.exp(-interval / averaging);

  const adjointScale = normalise(simulation.resampler.adjoint(adjointSource, stepper.receivers.traces));
  const field = stepper.start("adjoint");
  const drive = { inputs: stepper.receivers, outputs: stepper.nothing, direction: -1 } as const;
  const last = history.length - 1;
  for (let index = last; index >= 0; index--) {
    const level = (index + 1) * clock.correlateEvery;
    const steps = index === last ? 1 : clock.correlateEvery;
    const [source, laterSource] = [sources[index % 2], sources[1 - (index % 2)]];
    history.load(index, source, history.region(Math.min(last, index + 2)));
    // Where the source's wave has yet to come, the adjoint wave cannot meet it at any earlier time either.
    stepper.advance(field, steps, { ...drive, sample: level + steps - 2 }, history.region(Math.min(last, index + 1)));
    const correction = stepper.propagator.products?.(source, field, wantsDensity) ?? source;
    correlate({
      ...fixed,
      ...field,
      source,
      laterSource,
      correction,
      decay,
      sample: stepper.source.traces[level] ?? 0,
    });
    if (request.illumination) options.backend.compile(squaresKernel)({ sum: squares, field: source, size });
  }

  const scale = clock.correlateEvery * simulation.scale * adjointScale;
  const gradientOf = (ofVelocity: Float32Array, ofDensity: Float32Array): ModelGradient => ({
    ...(parameters.includes("velocity") && {
      velocity: foldToModel(plan, ofVelocity, arrays.modulus, model.velocity, 2 * scale),
    }),
    ...(wantsDensity &&
      model.density && { density: foldToModel(plan, ofDensity, arrays.modulus, model.density, scale) }),
  });
  return {
    gradient: gradientOf(velocity, density),
    ...(bands && { filtered: gradientOf(filteredVelocity, filteredDensity) }),
    ...(request.illumination && { illumination: cropToModel(plan, squares, interval * simulation.scale ** 2) }),
  };
}
