import type { Backend, Memory } from "@ewald/kernel";
import { indices } from "../complex.ts";
import { loadDissection } from "../factorisation.ts";
import { loadFrequency, loadModel } from "../operator/load.ts";
import { sourceBuoyancy } from "../operator/source-buoyancy.ts";
import { packValues, unpackValues } from "../points/values.ts";
import { stacksFor } from "./angle-filter.ts";
import { type BatchSums, SOURCE_SCALE, type Trial } from "./engine.ts";
import { BATCH } from "./geometry.ts";
import type { Plan, Side } from "./plan.ts";
import type { AdjointRequest } from "./request.ts";
import { type Job, type Passes, Workbench } from "./workbench.ts";

/** Solves a group of batches in one workspace, and remembers what that holds so that nothing is computed twice. */
export class GroupSolver {
  readonly bench: Workbench;
  /** Set only after a call succeeds. The fields are `complete`, or known on the marked fronts alone. */
  private held?: { readonly trial: string; readonly firstBatch: number; readonly complete: boolean };

  /** `dispatch` has other threads run jobs at once; without it they run here. */
  constructor(
    backend: Backend,
    private readonly plan: Plan,
    memory: Memory,
    private readonly dispatch?: (jobs: readonly Job[]) => Promise<void>,
  ) {
    this.bench = new Workbench(backend, plan.sizes, memory);
    const { arrays } = this.bench;
    loadDissection(arrays, plan.dissection);
    arrays.marks.set(plan.pattern.marks);
    arrays.slots.set(plan.pattern.slots);
    loadFrequency(plan.sizes.domain, arrays, plan.sizes.frequency);
  }

  /** The data of the group that starts at `firstBatch`. */
  async forward(trial: Trial, firstBatch: number): Promise<Float64Array[]> {
    const { up, blocks } = this.prepare(trial, firstBatch);
    await this.sweep({ up, down: [{ side: 0, visit: "marked" }] }, blocks);
    this.held = { trial: trial.id, firstBatch, complete: false };
    return indices(blocks).flatMap((block) => {
      this.bench.sample(block);
      const { values, width } = this.bench.parts[1][block];
      return unpackValues(this.plan.batches[firstBatch + block][1], values, width, 1 / SOURCE_SCALE);
    });
  }

  /** `amplitudes` starts with the group's first shot. */
  async adjoint(
    trial: Trial,
    firstBatch: number,
    amplitudes: readonly Float32Array[],
    request: AdjointRequest,
  ): Promise<BatchSums[]> {
    const wasComplete = this.held?.complete;
    const { up, blocks } = this.prepare(trial, firstBatch);
    for (const block of indices(blocks)) this.setValues(1, firstBatch, block, amplitudes.slice(block * BATCH));
    const isFresh = up.sides.length > 0;
    const sources = isFresh || !wasComplete ? [{ side: 0, visit: isFresh ? "all" : "unmarked" } as const] : [];
    await this.sweep({ up: { ...up, sides: [...up.sides, 1] }, down: [...sources, { side: 1, visit: "all" }] }, blocks);
    // Only the first group's own sum is a part of the sum over all batches in order.
    const merges = firstBatch === 0;
    await this.run(indices(this.plan.sizes.threads).map((thread) => ({ thread, request, blocks, merges })));
    this.held = { trial: trial.id, firstBatch, complete: true };
    const { nx, nz } = this.plan.sizes.domain.padded;
    const used = 2 * stacksFor(request).length * nx * nz;
    return this.bench.parts[0].slice(0, blocks).map(({ derivatives, stacks }, block) => ({
      derivatives: merges && block > 0 ? undefined : derivatives,
      stacks: stacks.subarray(0, used),
    }));
  }

  /** Loads whatever has changed, and says which passes that calls for. */
  private prepare({ id, model }: Trial, firstBatch: number): { up: Required<Passes>["up"]; blocks: number } {
    const { plan, bench, held } = this;
    this.held = undefined;
    const blocks = Math.min(plan.sizes.blocks, plan.batches.length - firstBatch);
    const factor = held?.trial !== id;
    if (!factor && held.firstBatch === firstBatch) return { up: { factor, sides: [] }, blocks };
    if (factor) loadModel(plan.sizes.domain, bench.arrays, model);
    for (const block of indices(blocks)) {
      const batch = firstBatch + block;
      for (const [side, { count, places, taps }] of plan.batches[batch].entries()) {
        const part = bench.parts[side][block];
        part.counts[0] = count;
        part.places.set(places);
        part.taps.set(taps);
      }
      const shots = plan.survey.slice(batch * BATCH, (batch + 1) * BATCH);
      const strengths = shots.map(({ source }) => [SOURCE_SCALE * sourceBuoyancy(model, source), 0]);
      this.setValues(0, firstBatch, block, strengths);
    }
    return { up: { factor, sides: [0] }, blocks };
  }

  private setValues(side: Side, firstBatch: number, block: number, shots: readonly ArrayLike<number>[]): void {
    const { values, width } = this.bench.parts[side][block];
    packValues(this.plan.batches[firstBatch + block][side], shots, width, values);
  }

  /** Goes up the tree and down again, a level at a time. A lone root is quicker done here than sent away. */
  private async sweep({ up, down }: Passes, blocks: number): Promise<void> {
    const [top, ...levels] = this.plan.dissection.levels.filter((pieces) => pieces.length > 0);
    for (const pieces of [...levels].reverse()) await this.run(pieces.map((piece) => ({ piece, up, blocks })));
    const root = { piece: top[0], up, down, blocks };
    if (levels.length > 0) this.bench.run(root);
    else await this.run([root]);
    for (const pieces of levels) await this.run(pieces.map((piece) => ({ piece, down, blocks })));
  }

  private async run(jobs: readonly Job[]): Promise<void> {
    if (this.dispatch) await this.dispatch(jobs);
    else for (const job of jobs) this.bench.run(job);
  }
}
