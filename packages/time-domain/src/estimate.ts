import { bytesOf } from "@ewald/kernel";
import { chooseStorage, layoutOf, memoryLimit } from "./layout.ts";
import type { Plan } from "./plan.ts";

export interface Cost {
  /** Of the solver's memory. */
  readonly bytes: number;
  /** Whether that is within the memory limit. If not, the shot is refused. */
  readonly fits: boolean;
  /** At most this many cells take a step. Cells that the wave has not reached are skipped. */
  readonly cellSteps: number;
}

export interface Estimate {
  /** In seconds. */
  readonly step: number;
  readonly steps: number;
  /** Steps between the stored source wavefields. */
  readonly correlateEvery: number;
  /** In the shot's aperture and its boundaries. */
  readonly cells: number;
  readonly simulation: Cost;
  /** Of `forward` and one `adjoint`. */
  readonly gradient: Cost & { readonly checkpoints: number };
}

export function estimateOf(plan: Plan): Estimate {
  const { step, steps, correlateEvery } = plan.clock;
  const cells = plan.domain.x.nodes * plan.domain.z.nodes;
  const storage = chooseStorage(plan);
  const cost = (bytes: number, taken: number): Cost => ({
    bytes,
    fits: bytes <= memoryLimit(plan),
    cellSteps: cells * taken,
  });
  const gradient = cost(bytesOf(layoutOf(plan, storage)), 3 * steps - storage.segmentLength * correlateEvery);
  const simulation = cost(bytesOf(layoutOf(plan)), steps);
  return {
    step,
    steps,
    correlateEvery,
    cells,
    simulation,
    gradient: { ...gradient, checkpoints: storage.segments - 1 },
  };
}
