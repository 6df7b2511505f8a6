import type { Shot, Wavelet } from "@ewald/acquisition";
import type { EarthModel } from "@ewald/grid";
import { bytesOf } from "@ewald/kernel";
import { layoutOf } from "./layout.ts";
import { chooseStorage, memoryLimit } from "./memory-limit.ts";
import { checkOptions, type SolverSettings, type Target } from "./options.ts";
import { createPlan } from "./plan.ts";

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

/** The steps and memory that a shot takes, without taking them. With no back end, that of the widest vectors. */
export function estimateTimeSolver(
  options: SolverSettings & { readonly backend?: Target },
  model: EarthModel,
  shot: Shot,
  wavelet: Wavelet,
): Estimate {
  checkOptions(options);
  const plan = createPlan(options, options.backend ?? { name: "native", lanes: 16 }, model, shot, wavelet);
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
