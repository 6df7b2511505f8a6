import type { ComplexFrequency, Survey } from "@ewald/acquisition";
import { slantStackScratch } from "@ewald/angles";
import { demand, InputError } from "@ewald/grid";
import { bytesOf } from "@ewald/kernel";
import { factorisationLayout } from "../factorisation.ts";
import type { Dissection } from "../multifrontal/dissection.ts";
import { roundUp } from "../multifrontal/tiles.ts";
import { differentiationScratch } from "../operator/differentiate.ts";
import { createDomain, type Domain, type DomainOptions } from "../operator/domain.ts";
import { derivativesLength } from "../operator/fold.ts";
import { checkFrequency } from "../operator/load.ts";
import { PLACE, tapsPerPoint } from "../points/point-set.ts";
import { BATCH, type Geometry, geometryOf } from "./geometry.ts";

/** The most batches whose fields are held at once. */
const GROUP = 5;

/** The two sides of an experiment: 0 is the sources and their fields, 1 the receivers and the adjoint fields. */
export type Side = 0 | 1;

/** One frequency of a survey. */
export interface Problem extends DomainOptions {
  readonly survey: Survey;
  readonly frequency: ComplexFrequency;
}

/** What shares one workspace. */
export interface Resources {
  readonly threads: number;
  readonly lanes: number;
  /** In bytes. */
  readonly maxMemory?: number;
  readonly maxBlocks?: number;
}

/** All that a worker must know about a workspace. */
export interface Sizes {
  readonly domain: Domain;
  readonly frequency: ComplexFrequency;
  readonly width: number;
  /** Batches held at once. */
  readonly blocks: number;
  readonly sideRows: number;
  readonly threads: number;
  readonly layout: ReturnType<typeof layoutOf>;
}

export interface Plan extends Geometry {
  readonly sizes: Sizes;
  readonly survey: Survey;
}

function layoutOf(sizes: Omit<Sizes, "layout">, dissection: Dissection, points: number) {
  const { domain, width, blocks, sideRows, threads } = sizes;
  const { padded, pitch } = domain;
  const row = 2 * width;
  return {
    ...factorisationLayout(domain, dissection),
    // From here to `fields`, each array has a part for each block of each side.
    counts: { ints: 2 * blocks },
    places: { ints: 2 * blocks * PLACE * points },
    taps: 2 * blocks * tapsPerPoint(domain) * points,
    values: 2 * blocks * row * points,
    live: { ints: 2 * blocks * dissection.count },
    work: 2 * blocks * row * dissection.workRows,
    sides: 2 * blocks * row * sideRows,
    fields: 2 * blocks * row * padded.nx * padded.nz,
    derivatives: blocks * derivativesLength(domain),
    stacks: blocks * 4 * padded.nx * padded.nz,
    scratch: threads * roundUp(Math.max(differentiationScratch(pitch), slantStackScratch(padded, width, blocks)), 16),
  };
}

/** Subtrees for each thread: one where they divide evenly, otherwise two or more. */
const depthFor = (threads: number): number => Math.ceil(Math.log2(threads)) + (Math.log2(threads) % 1 ? 1 : 0);

/** Sizes a workspace without allocating it. Fewer batches are held at once if that is what `maxMemory` takes. */
export function planSurvey(
  problem: Problem,
  { threads, lanes, maxMemory = Infinity, maxBlocks = GROUP }: Resources,
): Plan {
  const { survey, frequency } = problem;
  const domain = createDomain(problem);
  checkFrequency(domain, frequency);
  const { dissection, pattern, batches } = geometryOf(domain, survey, depthFor(threads));
  demand(maxMemory > 0, "maxMemory", maxMemory, "a positive number of bytes");
  const points = roundUp(
    batches.flat().reduce((most, set) => Math.max(most, set.count), 0),
    16,
  );
  const width = Math.min(BATCH, roundUp(survey.length, lanes));

  for (let most = maxBlocks; ; most--) {
    const blocks = Math.ceil(batches.length / Math.ceil(batches.length / most));
    const partial = { domain, frequency, width, blocks, sideRows: pattern.rows, threads };
    const sizes = { ...partial, layout: layoutOf(partial, dissection, points) };
    if (most === 1 || bytesOf(sizes.layout) <= maxMemory) return { sizes, survey, dissection, pattern, batches };
  }
}

export function checkMemory({ grid, frequency }: Problem, bytes: number, maxMemory = Infinity): void {
  if (bytes <= maxMemory) return;
  const megabytes = (count: number): string => `${Number((count / 1e6).toPrecision(3))} MB`;
  throw new InputError(
    "too-large",
    `Modelling ${frequency.frequency} Hz on ${grid.nx} × ${grid.nz} nodes needs ${megabytes(bytes)}, and the limit is ` +
      `${megabytes(maxMemory)}. Raise the limit, or use a lower frequency or a smaller model.`,
    { bytes, maxMemory },
  );
}
