import type { Shot, Wavelet } from "@ewald/acquisition";
import type { Task } from "@ewald/executor";
import type { EarthModel } from "@ewald/grid";
import { z } from "zod";
import { model, shot, solver, wavelet } from "../input-schemas.ts";
import { type SolverSetup, shotSolver } from "./shot-solver.ts";

interface Input {
  readonly solver: SolverSetup;
  readonly model: EarthModel;
  readonly shot: Shot;
  readonly wavelet: Wavelet;
}

const schema = z.object({ solver, model, shot, wavelet });

/** One shot's traces. */
export const simulateTask: Task<Input, Float32Array> = {
  name: "time-domain.simulate",
  validate: (input) => void schema.parse(input),
  run: async (input, worker) =>
    (await shotSolver(input.solver, worker)).simulate(input.model, input.shot, input.wavelet).data,
};
