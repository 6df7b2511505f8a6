import type { WorkerState } from "@ewald/executor";
import { type BackendChoice, loadBackend } from "@ewald/kernel";
import { createTimeSolver, type SolverSettings, type TimeSolver } from "@ewald/time-domain";

/** A solver's options as plain data. */
export interface SolverSetup extends SolverSettings {
  readonly backend: BackendChoice;
}

/** The worker's solver, whose memory serves one shot after another until the set-up changes. */
export async function shotSolver(setup: SolverSetup, worker: WorkerState): Promise<TimeSolver> {
  const backend = await loadBackend(setup.backend);
  return worker.cache("time-domain.solver", JSON.stringify(setup), () => createTimeSolver({ ...setup, backend }));
}

/** Each worker's part of a limit on memory. */
export function memoryShare(maxMemory: number | undefined, workers: number): number | undefined {
  return maxMemory && Math.floor(maxMemory / Math.max(1, workers));
}
