import { inlineExecutor } from "@ewald/executor";
import { resampleModel } from "@ewald/grid";
import { type AdjointRequest, createSurveyModelling } from "@ewald/helmholtz";
import { planSchema, solverGrid, velocityRange } from "@ewald/inversion";
import { luoXie } from "../luo-xie.ts";
import { bestOf, type Settings } from "../workload.ts";

const frequency = 5;

/** A gradient from scratch at Luo and Xie's size, on the grid that a planned stage takes, without and with the angle filter. */
export default async function slantStack({ backend, scale }: Settings): Promise<Record<string, number>> {
  const { model: fine, survey } = luoXie(scale);
  const [stage] = planSchema().parse([{ frequencies: [frequency] }]);
  const points = (stage as unknown as { pointsPerWavelength: number }).pointsPerWavelength;
  const model = resampleModel(fine, solverGrid(fine, { frequency, points, fewestPoints: points, absorbingTop: true }));
  const modelling = await createSurveyModelling({
    executor: inlineExecutor(),
    backend,
    grid: model.grid,
    survey,
    frequency: { frequency, damping: 0 },
    velocityRange: velocityRange(fine),
  });
  const time = (request: AdjointRequest): Promise<number> =>
    bestOf(20, async () => {
      const forward = await modelling.forward(model);
      await forward.adjoint(forward.data.values, request);
    });
  return { gradient: await time({}), "gradient.slantStack": await time({ bands: { velocity: [0, 30] } }) };
}
