import type { Grid, Resampler } from "@ewald/grid";
import { loadBackend } from "@ewald/kernel";
import { remembered } from "../remembered.ts";
import type { Context } from "../setting.ts";
import { type CellLoops, cellLoops } from "./cell-loops.ts";
import { kernelResampler } from "./resampler.ts";

/** The work on models that lies between the solver's calls. One thread does it while the others wait, so it runs on kernels. */
export interface Loops extends CellLoops {
  resampler(from: Grid, to: Grid): Resampler;
}

const resamplers = remembered<Resampler>();

export async function loadLoops(context: Context): Promise<Loops> {
  const backend = await loadBackend(context.backend);
  return {
    ...cellLoops(backend),
    resampler: (from, to) => resamplers(context, JSON.stringify([from, to]), () => kernelResampler(backend, from, to)),
  };
}
