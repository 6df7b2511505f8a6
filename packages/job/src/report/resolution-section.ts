import { section } from "@ewald/figures";
import { type EarthModel, type Field, isInputError, regrid, resample } from "@ewald/grid";
import {
  estimatePlan,
  type FrequencyDomainStage,
  type Plan,
  resolutionTest,
  type Setting,
  type Stage,
  spectrumOf,
  stagesOf,
  type TimeDomainStage,
} from "@ewald/inversion";
import { rounded } from "../units.ts";
import type { Section } from "./page.ts";

/** Fewer frequencies would leave each spike ringing as far as the next. */
const FREQUENCIES = { fewest: 3, most: 8 };

/** A frequency costs about four of its gradients, so one for this many of the plan's adds a hundredth to a run. */
const GRADIENTS = 400;

/** At most so many of the values, as evenly as they allow from the least to the greatest. */
function spread(values: readonly number[], count: number): number[] {
  const low = Math.min(...values);
  const high = Math.max(...values);
  const nearest = (to: number): number => values.reduce((a, b) => (Math.abs(b - to) < Math.abs(a - to) ? b : a));
  return [...new Set(Array.from({ length: count }, (_, i) => nearest(low + ((high - low) * i) / (count - 1))))];
}

/** The last stage's least squares over all that the plan fitted. A few frequencies stand for a time-domain stage's band. */
function stageFor(setting: Setting, plan: Plan): Stage | undefined {
  const stages = stagesOf(plan).filter(({ iterations }) => iterations !== 0);
  const last = stages.at(-1);
  const fitted = stages.flatMap((stage) => {
    if ("frequencies" in stage) return (stage as FrequencyDomainStage).frequencies;
    if (stage.objective !== "time-domain" || !("survey" in setting.data)) return [];
    const band = (stage as TimeDomainStage).band ?? spectrumOf(setting.data, setting).band;
    const [low, high] = band.length === 4 ? band.slice(1) : band;
    const lowest = Math.max(low, high / 4);
    return Array.from({ length: FREQUENCIES.most }, (_, i) => lowest + ((high - lowest) * i) / (FREQUENCIES.most - 1));
  });
  if (!last || ![undefined, "frequency-domain", "time-domain"].includes(last.objective)) return last;
  const { parameters, offsets, offsetPower, source, elastic } = last as FrequencyDomainStage;
  const own = "frequencies" in last && { ...last, misfit: "least-squares" as const, norm: "l2" as const };
  const over = (count: number): Stage => ({
    ...{ parameters, offsets, offsetPower, source, ...own },
    frequencies: spread(fitted, count),
    iterations: 0,
    illumination: undefined,
  });
  // An elastic shot gives all its frequencies at once, and the leak into the shear velocity is what there is to see.
  if (elastic) {
    const { once, shearRatio, top, ...waves } = elastic;
    return { ...over(FREQUENCIES.most), elastic: waves, parameters: ["velocity", "shear"] } as Stage;
  }
  const seconds = (of: Plan): number => estimatePlan({ ...setting, plan: of }).seconds;
  const count = (FREQUENCIES.fewest * seconds(plan)) / (GRADIENTS * seconds([over(FREQUENCIES.fewest)]));
  return over(Math.max(FREQUENCIES.fewest, Math.min(FREQUENCIES.most, Math.floor(count))));
}

/** Twice as fine, since a response is only a few of the solver's cells wide. */
const refined = (field: Field): Field => resample(field, regrid(field.grid, field.grid.dx / 2, field.grid.dz / 2));

/** Spikes through the Hessian at the result. A test that cannot run is left out, since the result does not need it. */
export async function resolutionSection(setting: Setting, plan: Plan, model: EarthModel): Promise<Section | undefined> {
  const heading = "Resolution";
  try {
    const stage = stageFor(setting, plan);
    if (!stage) return undefined;
    const { spikes, responses } = await resolutionTest({ ...setting, stage, model });
    const names = Object.keys(responses);
    const radius = (model.grid.nx * model.grid.dx) / 80;
    const overlays = spikes.map(({ x, z }) => ({ kind: "circle", center: [x, z], radius }) as const);
    const { frequencies } = stage as Partial<FrequencyDomainStage>;
    return {
      heading,
      text: [
        `Spikes of ${names[0]} in the rings, of either sign in turn, as the Gauss-Newton Hessian at the result blurs them${frequencies ? ` at ${frequencies.map((one) => rounded(one)).join(", ")} Hz` : ""}, over the illumination. A tight spot is well resolved; a smear shows the direction in which the data cannot place a change, and a faint one that they barely see it. Iterations sharpen this picture, and it says nothing of cycle skipping.`,
      ],
      panels: Object.values(responses).map((response, i) =>
        section(refined(response), {
          title: i === 0 ? `Response of ${names[0]}` : `Crosstalk into ${names[i]}`,
          label: "Relative response",
          colors: "diverging",
          range: [-0.7, 0.7],
          topography: setting.topography,
          overlays,
        }),
      ),
    };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return error.tag === "bad-stage" ? undefined : { heading, text: [`The test was left out. ${error.message}`] };
  }
}
