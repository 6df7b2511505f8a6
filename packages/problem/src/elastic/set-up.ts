import { type ComplexFrequency, offsetsOf } from "@ewald/acquisition";
import { boundaryOf, type EarthModel, InputError, range } from "@ewald/grid";
import { velocityRange } from "@ewald/modelling";
import { memoryShare, shotsAtOnce } from "@ewald/modelling/internal";
import type { Context } from "../context.ts";
import type { FrequencyDomainOptions } from "../frequency-domain/stage.ts";
import { gradientRequest } from "../stages/stage-keys.ts";
import type { Cost } from "../term.ts";
import { createPulse, type Pulse } from "./pulse.ts";
import { elasticSampling } from "./sampling.ts";
import type { ElasticShot } from "./shot-tasks.ts";

const ABSORBING_CELLS = 10;

/** From whole stages with Q on one core, for a node and step of a simulation and its gradient. */
const SECONDS = 1.8e-8;

/** What a worker may hold of wavefields, if there is no limit. */
const MEMORY = 2 ** 30;

export interface ElasticSetup {
  readonly solver: ElasticShot["solver"];
  readonly pulse: Pulse;
  /** The shots that are simulated, each with the receivers that the stage's offsets take in. */
  readonly shots: readonly { readonly index: number; readonly receivers: readonly number[] }[];
  /** The shortest P wavelength times the frequency. */
  readonly slowest: number;
  readonly cost: Cost;
}

function refuse(fault: string): never {
  throw new InputError("bad-stage", `An elastic stage ${fault}`);
}

/** All that an elastic stage's simulations share. It refuses what they cannot do. */
export function setUpElastic(stage: FrequencyDomainOptions, model: EarthModel, context: Context): ElasticSetup {
  const { data, survey, executor, backend } = context;
  const { damping, offsets, mute, rock, spacing, skipShots = [] } = stage;
  const {
    shots: listed = [...survey.keys()],
    points,
    shearLoss,
    top = Math.max(...stage.frequencies),
  } = stage.elastic ?? {};
  if (!("survey" in data)) return refuse("needs traces, and the data are at single frequencies.");
  if (!model.shear) refuse("needs a shear velocity. Give one with --shear-start, or use --physics elastic.");
  if ((stage.elastic?.once || stage.elastic?.shearRatio) && stage.parameters.includes("shear"))
    refuse("with once or shearRatio cannot update the shear velocity. Leave out one or the other.");
  if (top < Math.max(...stage.frequencies)) refuse(`has a top of ${top} Hz, under its frequencies. Leave it out.`);
  const absent = listed.find((index) => index >= survey.length);
  if (absent !== undefined) refuse(`names shot ${absent}, and there are ${survey.length}, counted from 0.`);

  let farthest = 0;
  let widest = 0;
  const shots = [...new Set(listed)].flatMap((index) => {
    const all = offsetsOf(survey[index]);
    const receivers = [...all.keys()].filter((r) => Math.abs(all[r]) <= (offsets?.[1] ?? Number.POSITIVE_INFINITY));
    const [least, most] = range([0, ...receivers.map((r) => all[r])]);
    farthest = Math.max(farthest, -least, most);
    widest = Math.max(widest, most - least);
    return skipShots.includes(index) || receivers.length === 0 ? [] : [{ index, receivers }];
  });
  if (shots.length === 0)
    throw new InputError("no-traces", "No trace lies within an elastic stage's shots and offsets.");

  const [slowest, fastest] = velocityRange(model);
  const { start, samples, dt } = data.time;
  const recorded = start + samples * dt - (Array.isArray(mute) ? Math.max(0, mute[0][1]) : 0);
  const frequencies: ComplexFrequency[] = stage.frequencies.map((frequency) => ({ frequency, damping }));
  const pulse = createPulse(frequencies, top, Math.min(recorded, farthest / slowest + 4 / top + 3 / damping));
  const { grid, stretch } = elasticSampling(model, top, context, { points, spacing });
  const aperture = (3 * slowest) / top;

  const depth = (grid.nz - 1) * grid.dz;
  const rows =
    (stretch ? Math.min(depth, stretch.below - grid.z0 + stretch.over * Math.log1p(depth / stretch.over)) : depth) /
    grid.dz;
  const nodes =
    (Math.min(grid.nx, (widest + 2 * aperture) / grid.dx) + 2 * ABSORBING_CELLS) * (rows + 2 * ABSORBING_CELLS);
  const steps = (1.7 * pulse.time.samples * pulse.time.dt * fastest) / grid.dx;
  const bytes = 4 * nodes * (110 + 2 * pulse.time.samples);
  const workers = shotsAtOnce(executor, shots.length);
  const limit = memoryShare(context.maxMemory, executor, shots.length);
  const each = Math.ceil(shots.length / Math.max(1, executor.workers));
  const held = each * bytes <= (limit ?? MEMORY) ? each : 1;
  const solver: ElasticShot["solver"] = {
    ...boundaryOf(context),
    backend,
    grid,
    stretch,
    time: pulse.time,
    fitted: true,
    absorbingCells: ABSORBING_CELLS,
    aperture,
    maxFrequency: 1.15 * top,
    correctDispersion: true,
    splitsAngles: gradientRequest(stage).bands !== undefined,
    stepError: 0.015,
    qualityFrequency: rock?.frequency ?? 0.8 * top,
    shearLoss,
    maxMemory: limit,
    heldShots: held,
  };
  // Checkpoints let a shot make do with less.
  const cost = {
    seconds: SECONDS * nodes * steps * shots.length,
    bytes: workers * Math.min(held * bytes, Math.max(limit ?? Number.POSITIVE_INFINITY, 0.75 * bytes)),
  };
  return { solver, pulse, shots, slowest, cost };
}
