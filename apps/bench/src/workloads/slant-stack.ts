import { fixedSpread } from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import { builtInModel, createGrid } from "@ewald/grid";
import { type AdjointRequest, createSurveyModelling } from "@ewald/helmholtz";
import { bestOf, type Settings } from "../workload.ts";

const [WIDTH, DEPTH, FREQUENCY] = [8400, 1800, 5];

/** A gradient from scratch at Luo and Xie's size, 70 shots and 175 receivers, without and with the angle filter. */
export default async function slantStack({ backend, scale }: Settings): Promise<Record<string, number>> {
  const [width, depth] = [WIDTH, DEPTH].map((length) => length * Math.sqrt(scale));
  const dx = 1500 / FREQUENCY / 5;
  const grid = createGrid({ nx: Math.ceil(width / dx) + 1, nz: Math.ceil(depth / dx) + 1, dx });
  const line = (count: number) => ({ first: width / count / 2, spacing: width / count, count, depth: 10 });
  const modelling = await createSurveyModelling({
    executor: inlineExecutor(),
    backend,
    grid,
    survey: fixedSpread({ sources: line(70), receivers: line(175) }),
    frequency: { frequency: FREQUENCY, damping: 0 },
    velocityRange: [1500, 5000],
  });
  const model = { grid, velocity: builtInModel(grid).velocity };
  const time = (request: AdjointRequest): Promise<number> =>
    bestOf(20, async () => {
      const forward = await modelling.forward(model);
      await forward.adjoint(forward.data.values, request);
    });
  return { gradient: await time({}), "gradient.slantStack": await time({ bands: { velocity: [0, 30] } }) };
}
