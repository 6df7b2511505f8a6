import type { Wavelet } from "@ewald/acquisition";
import type { Task } from "@ewald/executor";
import type { EarthModel } from "@ewald/grid";
import { z } from "zod";
import { gather, model, solver, wavelet } from "../input-schemas.ts";
import type { GradientRequest, GradientResult } from "../objective.ts";
import { matchSource } from "./match-source.ts";
import { shotMisfit } from "./misfits.ts";
import type { Observed } from "./observed.ts";
import { createProcessing, type ShotProcessing } from "./processing.ts";
import { type SolverSetup, shotSolver } from "./shot-solver.ts";
import { type TimeDomainOptions, timeDomainSchema } from "./stage.ts";

/** All that stays the same for a shot through a stage. */
export interface ShotData extends Observed, Pick<TimeDomainOptions, "misfit" | "norm" | "source"> {
  /** Its traces have had the `processing`. */
  readonly gather: Observed["gather"];
  readonly processing: ShotProcessing;
  readonly wavelet: Wavelet;
}

interface Input {
  readonly solver: SolverSetup;
  readonly model: EarthModel;
  readonly data: ShotData;
  readonly request?: GradientRequest;
}

export interface Compared {
  readonly value: number;
  readonly energy: number;
  /** Of the value over `scale`, which keeps them within single precision whatever the data's unit. */
  readonly derivatives?: GradientResult & { readonly scale: number };
}

const { misfit, norm, source, parameters } = timeDomainSchema.shape;
const processing = z.object({ corners: z.array(z.number()).length(4) });
const data = z.object({ gather, weights: z.instanceof(Float64Array), processing, wavelet, misfit, norm, source });
const schema = z.object({ solver, model, data, request: z.object({ parameters }).optional() });

/** One shot's misfit, and with a request also its gradient. The misfit is the same either way, to the bit. */
export const compareTask: Task<Input, Compared> = {
  name: "time-domain.compare",
  validate: (input) => void schema.parse(input),
  async run({ model, data, request, ...input }, worker) {
    const { gather, weights, wavelet } = data;
    const solver = await shotSolver(input.solver, worker);
    const forward = request && solver.forward(model, gather.shot, wavelet);
    const simulated = forward?.gather ?? solver.simulate(model, gather.shot, wavelet);

    const processing = createProcessing(gather, data.processing);
    const [predicted, observed] = [processing.apply(new Float64Array(simulated.data)), new Float64Array(gather.data)];
    const matched =
      data.source === "per-shot" ? matchSource(predicted, observed, weights, gather.time.samples) : undefined;
    const { value, energy, derivative } = shotMisfit(data, matched?.traces ?? predicted, observed, weights);
    if (!forward) return { value, energy };

    const scale = energy + value || 1;
    const adjointSource = processing.adjoint(matched?.chain(derivative()) ?? derivative());
    for (let i = 0; i < adjointSource.length; i++) adjointSource[i] /= scale;
    return { value, energy, derivatives: { ...forward.adjoint(new Float32Array(adjointSource), request), scale } };
  },
};
