import { type EarthModel, InputError } from "@ewald/grid";
import type { Context, ObjectiveKind } from "../context.ts";
import { elasticData, elasticTerm } from "../elastic/elastic-term.ts";
import { setUpElastic } from "../elastic/set-up.ts";
import type { Cost, Term } from "../term.ts";
import { checkFrequency } from "./check-frequency.ts";
import { frequenciesOf, helmholtzCost, helmholtzTerms } from "./helmholtz-terms.ts";
import { mendingFrequencies } from "./mended.ts";
import { prepareObserved } from "./observed.ts";
import { type FrequencyDomainOptions, frequencyDomainSchema } from "./stage.ts";

/** How a stage's data are predicted. */
interface Predictor {
  readonly label?: string;
  cost(stage: FrequencyDomainOptions, context: Context): Cost;
  terms(stage: FrequencyDomainOptions, model: EarthModel, context: Context): Promise<Term[]>;
}

const acoustic: Predictor = { cost: helmholtzCost, terms: helmholtzTerms };

const elastic: Predictor = {
  label: "elastic",
  cost: (stage, context) => setUpElastic(stage, context.start, context).cost,
  terms: async (stage, model, context) => [await elasticTerm(stage, model, context)],
};

/** An elastic iteration costs this many simulations. */
const SIMULATIONS = 2.5;

/** Elastic in the stage's first model, and acoustic in the change from it. */
const anchored: Predictor = {
  label: "elastic once",
  cost(stage, context) {
    const once = elastic.cost(stage, context).seconds / SIMULATIONS;
    const { seconds, bytes } = helmholtzCost(stage, context);
    return { seconds: seconds + once / (stage.iterations + 1), bytes };
  },
  async terms(stage, model, context) {
    const { data, skipShots } = await elasticData(stage, model, context);
    return helmholtzTerms({ ...stage, skipShots }, model, context, data);
  },
};

function predictorOf(stage: FrequencyDomainOptions): Predictor {
  if (!stage.elastic) return acoustic;
  return stage.elastic.once ? anchored : elastic;
}

/** Fits the data at a few frequencies. */
export const frequencyDomain: ObjectiveKind<FrequencyDomainOptions> = {
  name: "frequency-domain",
  schema: frequencyDomainSchema,
  wavefieldFilter: "slant-stack",
  linearised: true,

  describe(stage) {
    const { frequencies, damping, misfit, offsets } = stage;
    return [
      `${frequencies.length > 3 ? `${Math.min(...frequencies)}–${Math.max(...frequencies)}` : frequencies.join(" + ")} Hz`,
      misfit !== "least-squares" && misfit.replace("-", " "),
      predictorOf(stage).label,
      damping > 0 && `damped ${damping}/s`,
      offsets && `to ${offsets[1]} m`,
    ]
      .filter(Boolean)
      .join(", ");
  },

  cost(stage, context) {
    if ((stage.source === "known" || stage.source === "scaled") && !context.wavelet && "survey" in context.data)
      throw new InputError(
        "no-wavelet",
        `A stage has source: ${stage.source}, and there is no wavelet. Give one, or use common or per-shot.`,
      );
    for (const frequency of frequenciesOf(stage)) checkFrequency(context, frequency);
    return predictorOf(stage).cost(stage, context);
  },

  prepare: (stages, context) =>
    prepareObserved(
      context,
      stages.flatMap((stage) =>
        [...frequenciesOf(stage), ...mendingFrequencies(stage)].map((one) => ({ ...one, mute: stage.mute })),
      ),
    ),

  terms: (stage, model, context) => predictorOf(stage).terms(stage, model, context),
};
