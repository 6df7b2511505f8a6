import { slantStackCorrelation } from "@ewald/angles";
import type { WavefieldBlock } from "@ewald/grid";
import { type Arrays, attach, type Backend, type Memory } from "@ewald/kernel";
import { factorPiece } from "../factorisation.ts";
import type { Piece } from "../multifrontal/dissection.ts";
import { clearSides, eliminate } from "../multifrontal/eliminate.ts";
import { substitute, VISIT } from "../multifrontal/substitute.ts";
import { differentiate } from "../operator/differentiate.ts";
import { paddedVelocity } from "../operator/load.ts";
import { inject, sample } from "../points/transfer.ts";
import { stacksFor } from "./angle-filter.ts";
import type { Side, Sizes } from "./plan.ts";
import type { AdjointRequest } from "./request.ts";

/** Work from the leaves up, and then from the root down. */
export interface Passes {
  readonly up?: { readonly factor: boolean; readonly sides: readonly Side[] };
  readonly down?: readonly { readonly side: Side; readonly visit: keyof typeof VISIT }[];
}

/** One thread's columns of the gradient. It `merges` the blocks' derivatives into those of the first, or keeps them apart. */
interface Derivation {
  readonly thread: number;
  readonly request: AdjointRequest;
  readonly merges: boolean;
}

/** One worker's share of a phase, for the first `blocks` blocks. No job spoils its own input, so any may run twice. */
export type Job = { readonly blocks: number } & (({ readonly piece: Piece } & Passes) | Derivation);

/** Part `index` of an array cut into `count` equal parts. */
function partOf<T extends Float32Array | Int32Array>(array: T, index: number, count: number): T {
  const size = array.length / count;
  return array.subarray(index * size, (index + 1) * size) as T;
}

/** The numbers that a pass gives its kernels. They are set in place, since copying a part would cost as much as a small pass. */
const VARIABLES = {
  first: 0,
  end: 0,
  count: 0,
  low: 0,
  high: 0,
  left: 0,
  right: 0,
  blocks: 0,
  visit: 0,
  withDensity: 0,
  withQuality: 0,
  adds: 0,
};

type Part = Arrays<Sizes["layout"]> &
  Record<"width" | "nx" | "nz" | "pitch" | "surfacePitch" | keyof typeof VARIABLES, number>;

/** One thread's view of a survey's workspace. */
export class Workbench {
  readonly arrays: Arrays<Sizes["layout"]>;
  /** For each side and block, the arrays with that block's parts in place of the wholes. */
  readonly parts: Part[][];
  /** The same for each side, with all its blocks together. */
  private readonly sides: (Part & { sideRows: number; fieldRows: number })[];
  /** For each block, the sources' part with the fields of both sides. */
  private readonly pairs: (Part & Record<"u" | "adjoint" | "out", Float32Array>)[];

  constructor(
    private readonly backend: Backend,
    private readonly sizes: Sizes,
    memory: Memory,
  ) {
    const { layout, blocks, width, domain, sideRows } = sizes;
    const { arrays } = attach(memory, layout);
    const { nx, nz } = domain.padded;
    const whole = { ...arrays, ...VARIABLES, width, nx, nz, pitch: domain.pitch, surfacePitch: domain.surfacePitch };
    this.arrays = arrays;
    this.parts = [0, 1].map((side) =>
      Array.from({ length: blocks }, (_, block) => {
        const names = ["counts", "places", "taps", "values", "live", "work", "sides", "fields"] as const;
        const own = names.map((name) => [name, partOf(arrays[name], side * blocks + block, 2 * blocks)]);
        const [derivatives, stacks] = [arrays.derivatives, arrays.stacks].map((array) => partOf(array, block, blocks));
        return { ...whole, ...Object.fromEntries(own), derivatives, stacks };
      }),
    );
    this.sides = [0, 1].map((side) => {
      const [sides, fields] = [partOf(arrays.sides, side, 2), partOf(arrays.fields, side, 2)];
      return { ...whole, sides, fields, sideRows, fieldRows: nx * nz };
    });
    const [sources, receivers] = this.parts;
    this.pairs = sources.map((part, i) => ({
      ...part,
      u: part.fields,
      adjoint: receivers[i].fields,
      out: part.derivatives,
    }));
  }

  run(job: Job): void {
    if ("piece" in job) this.pass(job.piece, job, job.blocks);
    else this.differentiate(job, job.blocks);
  }

  /** Reads a block's source fields at its receivers, into the receivers' `values`. */
  sample(block: number): void {
    const [{ places, taps, counts, values, nz, width }, { fields }] = [this.parts[1][block], this.parts[0][block]];
    this.backend.compile(sample)({ places, taps, count: counts[0], values, nz, width, fields });
  }

  private pass(piece: Piece, { up, down = [] }: Passes, blocks: number): void {
    const { backend, sizes, arrays } = this;
    const { first, end } = piece;
    if (up?.factor) factorPiece(backend, sizes.domain, arrays, piece);
    for (const side of up?.sides ?? [])
      for (const part of this.parts[side].slice(0, blocks)) {
        part.first = first;
        part.end = end;
        part.count = part.counts[0];
        part.low = part.marks[first];
        part.high = part.marks[end];
        [part.left, part.right] = piece.pivotColumns;
        backend.compile(clearSides)(part);
        backend.compile(inject)(part);
        backend.compile(eliminate)(part);
      }
    for (const { side, visit } of down)
      backend.compile(substitute)(Object.assign(this.sides[side], { first, end, blocks, visit: VISIT[visit] }));
  }

  private differentiate({ thread, request, merges }: Derivation, blocks: number): void {
    const { backend } = this;
    const { threads, domain, frequency, width } = this.sizes;
    const [first, end] = [thread, thread + 1].map((share) => Math.round((share * domain.padded.nx) / threads));
    const scratch = partOf(this.arrays.scratch, thread, threads);
    const withQuality = request.parameters?.includes("quality") ? 1 : 0;
    const withDensity = request.parameters?.includes("density") ? 1 : 0;
    const bands = stacksFor(request);
    const { left, top } = domain.padding;
    const correlate =
      bands.length > 0
        ? slantStackCorrelation({
            backend,
            velocity: paddedVelocity(domain, this.arrays),
            frequency: frequency.frequency,
            bands,
            window: request.window,
            // Waves in the absorbing layers are not plane.
            within: { columns: [left, left + domain.grid.nx], rows: [top, top + domain.grid.nz] },
          })
        : undefined;
    for (const [block, pair] of this.pairs.slice(0, blocks).entries()) {
      const target = { out: this.pairs[merges ? 0 : block].derivatives, adds: merges && block > 0 ? 1 : 0 };
      backend.compile(differentiate)(Object.assign(pair, target, { first, end, withDensity, withQuality, scratch }));
    }
    const [source, adjoint] = this.sides.map(
      ({ fields }): WavefieldBlock => ({ grid: domain.padded, width, data: fields }),
    );
    const output = this.arrays.stacks.subarray(0, blocks * this.pairs[0].stacks.length);
    correlate?.({ source, adjoint, output, scratch, count: blocks, columns: [first, end] });
  }
}
