import type { Executor, Task } from "@ewald/executor";
import { type Backend, type BackendName, bytesOf, loadBackend, type Memory } from "@ewald/kernel";
import { indices } from "../complex.ts";
import type { Engine } from "./engine.ts";
import { BATCH } from "./geometry.ts";
import { GroupSolver } from "./group-solver.ts";
import { borrowMemory } from "./memory-pool.ts";
import type { Plan, Sizes } from "./plan.ts";
import { type Job, Workbench } from "./workbench.ts";

interface Workspace {
  readonly backend: BackendName;
  readonly sizes: Sizes;
  readonly memory: Memory;
}

/** A pass over this much of a workspace takes a few tenths of a second, for which the calling thread may be held up. */
const BRIEF_BYTES = 4e8;

const benches = new WeakMap<Workspace, Workbench>();

export const jobTask: Task<{ workspace: Workspace; jobs: readonly Job[] }, void> = {
  name: "helmholtz.job",
  validate() {
    throw new Error("helmholtz.job works on shared memory, so it cannot come over a network.");
  },
  async run({ workspace, jobs }) {
    const { backend, sizes, memory } = workspace;
    const bench = benches.get(workspace) ?? new Workbench(await loadBackend(backend), sizes, memory);
    benches.set(workspace, bench);
    for (const job of jobs) bench.run(job);
  },
};

/** All workers share one factorisation, and split the dissection tree between them. */
export function sharedEngine(executor: Executor, backend: Backend, plan: Plan): Engine {
  const { sizes, batches } = plan;
  const { memory, giveBack } = borrowMemory(executor, backend, bytesOf(sizes.layout));
  const own = { backend: backend.name, sizes, memory };
  const workspace = executor.share(() => own);
  const isBrief = bytesOf(sizes.layout) < BRIEF_BYTES * executor.workers;
  const solver = new GroupSolver(backend, plan, memory, async (jobs) => {
    const isAlone = isBrief && executor.burstOutlook?.() === "lagging";
    const hands = isAlone ? 1 : Math.min(jobs.length, executor.workers);
    const inputs = indices(hands).map((hand) => ({ workspace, jobs: jobs.filter((_, i) => i % hands === hand) }));
    if (executor.burst && isBrief) await executor.burst(jobTask, inputs);
    else for await (const _ of executor.map(jobTask, inputs));
  });
  benches.set(own, solver.bench);
  return {
    async forward(trial) {
      const values: Float64Array[] = [];
      for (let first = 0; first < batches.length; first += sizes.blocks)
        values.push(...(await solver.forward(trial, first)));
      return values;
    },
    async *adjoint(trial, amplitudes, request) {
      for (let first = 0; first < batches.length; first += sizes.blocks)
        yield* await solver.adjoint(trial, first, amplitudes.slice(first * BATCH), request);
    },
    dispose() {
      executor.release(workspace);
      giveBack();
    },
  };
}
