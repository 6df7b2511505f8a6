import { fixedSpread } from "@ewald/acquisition";
import { builtInModel, createGrid, resampleModel } from "@ewald/grid";
import { imageDomain } from "@ewald/image-domain";
import { createContext, planSchema, type Stage, type StageOptions } from "@ewald/inversion";
import { bestOf, type Settings } from "../workload.ts";

const [WIDTH, DEPTH, SPACING, FREQUENCIES] = [9200, 3000, 32, [5, 7, 9, 11]];

/**
 * A misfit and its gradient from scratch, on Marmousi's extent with 48 shots: in the data domain, and in the image domain
 * with 33 subsurface offsets. Both have the same frequencies and grid.
 */
export default async function imageDomainGradient({ backend, scale }: Settings): Promise<Record<string, number>> {
  const [width, depth] = [WIDTH, DEPTH].map((length) => length * Math.sqrt(scale));
  const grid = createGrid({ nx: Math.ceil(width / SPACING) + 1, nz: Math.ceil(depth / SPACING) + 1, dx: SPACING });
  const line = (count: number) => ({ first: width / count / 2, spacing: width / count, count, depth: 24 });
  const survey = fixedSpread({ sources: line(48), receivers: line(192) });
  // The time does not depend on what was recorded.
  const values = survey.map(({ receivers }) => new Float64Array(2 * receivers.length).fill(0.01));
  const data = FREQUENCIES.map((frequency) => ({ frequency, damping: 0, survey, values }));
  const start = { grid, velocity: builtInModel(grid).velocity };
  const context = createContext({ data, start, backend, objectives: [imageDomain] });

  const time = async (stage: Stage): Promise<number> => {
    const [options] = planSchema([imageDomain]).parse([
      { ...stage, spacing: SPACING, source: "known" },
    ]) as StageOptions[];
    const [kind] = context.objectives.filter(({ name }) => name === options.objective);
    const terms = await kind.terms(options, start, context);
    const models = terms.map((term) => resampleModel(start, term.grid));
    const seconds = await bestOf(5, async () => {
      for (const [i, term] of terms.entries())
        await (await term.evaluate(models[i])).gradient({ parameters: ["velocity"] });
    });
    for (const term of terms) term.dispose();
    return seconds;
  };
  return {
    bandGradient: await time({ objective: "frequency-domain", frequencies: FREQUENCIES }),
    "bandGradient.imageDomain": await time({ objective: "image-domain", subsurfaceOffset: 16 * SPACING }),
  };
}
