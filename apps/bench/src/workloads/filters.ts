import { fixedSpread } from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import { timeLagFilter, velocityExtensionFilter } from "@ewald/gradient-filters";
import { builtInModel, createGrid } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { loadBackend } from "@ewald/kernel";
import { bestOf, type Settings } from "../workload.ts";

/**
 * Building a filter for Θ ≤ 60° and applying it once, against the 48-shot gradient that it filters, which is less than
 * an iteration. The model is 9 × 3 km on 150 × 50 nodes at 5 Hz; `scale` multiplies the nodes, and the frequency follows.
 */
export default async function filters({ backend: choice, scale }: Settings): Promise<Record<string, number>> {
  const finer = Math.sqrt(scale);
  const grid = createGrid({ nx: Math.round(150 * finer), nz: Math.round(50 * finer), dx: 60 / finer });
  const [frequency, velocity] = [5 * finer, builtInModel(grid).velocity];
  const spacing = ((grid.nx - 1) * grid.dx) / 192;
  const survey = fixedSpread({
    sources: { first: spacing, spacing: 4 * spacing, count: 48, depth: 24 },
    receivers: { first: 0, spacing, count: 192, depth: 24 },
  });
  const problem = { grid, survey, frequency: { frequency, damping: 0 }, velocityRange: [1500, 5000] } as const;
  const modelling = await createSurveyModelling({ ...problem, executor: inlineExecutor(), backend: choice });
  const differentiate = async (): Promise<Float32Array> => {
    const forward = await modelling.forward({ grid, velocity });
    return (await forward.adjoint(forward.data.values)).gradient.velocity as Float32Array;
  };

  const gradient = await differentiate();
  const options = {
    backend: await loadBackend(choice),
    velocity: { grid, data: velocity },
    frequency,
    scatteringAngle: [0, 60],
  } as const;
  const runs = Math.ceil(20 / scale) + 1;
  return {
    unfiltered: await bestOf(runs, differentiate),
    "unfiltered.velocityExtension": await bestOf(5 * runs, () => velocityExtensionFilter(options)(gradient)),
    "unfiltered.symmetricExtension": await bestOf(5 * runs, () =>
      velocityExtensionFilter({ ...options, symmetric: true })(gradient),
    ),
    "unfiltered.timeLag": await bestOf(runs, () => timeLagFilter(options)(gradient)),
  };
}
