import { createResampler, type EarthModel, type Grid, resampleModel } from "@ewald/grid";
import type { Context } from "./context.ts";
import { withFirstDensity } from "./first-density.ts";
import { type Loops, loadLoops } from "./loops/loops.ts";
import { roughness } from "./regularization.ts";
import type { PlannedStage } from "./stages/plan.ts";
import { gradientRequest, type StageOptions } from "./stages/stage-keys.ts";
import type { GradientResult, Term, TermValue } from "./term.ts";
import { createUnknowns, type Unknowns } from "./unknowns.ts";

export interface Derivatives {
  readonly gradient: Float32Array;
  /** The gradient with the stage's wavefield filters applied, if it has any. */
  readonly filtered?: Float32Array;
  /** On the grid of the unknowns, if it was asked for. */
  readonly illumination?: Float32Array;
}

export interface StageValue {
  /** The misfit plus the regularisation. */
  readonly value: number;
  readonly misfit: number;
  /** Computed once; only the first call can ask for the illumination. */
  derivatives(illumination?: boolean): Promise<Derivatives>;
  gradient(): Promise<Float32Array>;
  /** The Gauss-Newton Hessian times a direction, for an objective that is `linearised`; the same with the illumination. */
  curvature(direction: Float32Array): Promise<Float32Array>;
  scattered(direction: Float32Array, illumination: boolean): Promise<Derivatives>;
}

/** A stage's terms and its regularisation, as one function of its unknowns. */
export interface StageObjective {
  readonly unknowns: Unknowns;
  readonly loops: Loops;
  /** The lowest frequency of the terms. */
  readonly frequency: number;
  /** `expected` says which derivatives will probably be asked for. It changes only the cost. */
  evaluate(x: Float32Array, expected?: { readonly illumination: boolean }): Promise<StageValue>;
  dispose(): Promise<void>;
}

const nodesOf = ({ nx, nz }: Grid): number => nx * nz;

/** out ← ln(values / from), and zero in a fluid. */
function logChanges(out: Float32Array, values: Float32Array, from: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = values[i] && from[i] && Math.log(values[i] / from[i]);
}

function createPenalty({ regularization }: StageOptions, unknowns: Unknowns, start: EarthModel, loops: Loops) {
  if (!regularization) return undefined;
  const { grid, parameters, first, part } = unknowns;
  const started = loops.cache(start, JSON.stringify(grid), () => resampleModel(start, grid, loops.resampler));
  const origin = { ...first, ...started };
  const earlier = new Float32Array(unknowns.length);
  for (const parameter of parameters) {
    const [before, from] = [first[parameter], origin[parameter]] as Float32Array[];
    logChanges(part(earlier, parameter), before, from);
  }
  return (x: Float32Array, along?: Float32Array): { value: number; gradient: Float32Array } => {
    const penalty = { value: 0, gradient: new Float32Array(x.length) };
    const update = earlier.slice();
    loops.addScaled(update, 1, x);
    for (const parameter of parameters) {
      const { value, gradient } = roughness(
        regularization.kind,
        grid,
        part(update, parameter),
        regularization.length,
        unknowns.free(),
        along && part(along, parameter),
      );
      penalty.value += regularization.weight * value;
      loops.addScaled(part(penalty.gradient, parameter), regularization.weight, gradient);
    }
    return penalty;
  };
}

export async function createStageObjective(
  { kind, options }: PlannedStage,
  given: EarthModel,
  free: Float32Array,
  context: Context,
): Promise<StageObjective> {
  const model = withFirstDensity(given, options, context);
  const loops = await loadLoops(context);
  const terms: Term[] = await kind.terms(options, model, context);
  const finest = terms.map(({ grid }) => grid).reduce((a, b) => (nodesOf(b) > nodesOf(a) ? b : a));
  const unknowns = createUnknowns({
    model,
    parameters: options.parameters,
    finest,
    free,
    bounds: context.bounds,
    loops,
  });
  const mappings = terms.map(({ grid }) => unknowns.onGrid(grid));
  const request = gradientRequest(options);
  const penaltyAt = createPenalty(options, unknowns, context.start, loops);
  const share = 1 / terms.length;
  // Workers that take terms in this order finish together.
  const largestFirst = [...terms.keys()].sort((a, b) => nodesOf(terms[b].grid) - nodesOf(terms[a].grid));

  const evaluate: StageObjective["evaluate"] = async (x, expected) => {
    const models: EarthModel[] = [];
    const pending: Promise<TermValue>[] = [];
    for (const i of largestFirst) {
      models[i] = mappings[i].model(x);
      pending[i] = terms[i].evaluate(models[i], expected && { ...request, ...expected });
    }
    const penalty = penaltyAt?.(x);
    const values = await Promise.all(pending);
    const misfit = values.reduce((sum, value) => sum + share * value.misfit, 0);

    const chained = (results: readonly GradientResult[], ofPenalty?: Float32Array): Derivatives => {
      const sum = (filter: boolean): Float32Array => {
        const total = ofPenalty?.slice() ?? new Float32Array(x.length);
        for (const [i, { gradient, filtered }] of results.entries())
          mappings[i].addGradient(total, share, { ...gradient, ...(filter && filtered) }, models[i]);
        return total;
      };
      const lit = results[0].illumination;
      return {
        gradient: sum(false),
        filtered: results.some(({ filtered }) => filtered) ? sum(true) : undefined,
        illumination: lit && createResampler(terms[0].grid, unknowns.grid, "linear").apply(lit),
      };
    };
    const differentiate = async (illumination: boolean): Promise<Derivatives> =>
      chained(
        await Promise.all(values.map((value) => value.gradient({ ...request, illumination }))),
        penalty?.gradient,
      );
    const scattered: StageValue["scattered"] = async (direction, illumination) => {
      const asked = { parameters: options.parameters, illumination };
      const products = values.map((value, i) => value.curvature?.(mappings[i].change(direction, models[i]), asked));
      return chained((await Promise.all(products)) as GradientResult[], penaltyAt?.(x, direction).gradient);
    };
    let known: Promise<Derivatives> | undefined;
    const derivatives = (illumination = false): Promise<Derivatives> => (known ??= differentiate(illumination));
    return {
      value: misfit + (penalty?.value ?? 0),
      misfit,
      derivatives,
      gradient: async () => (await derivatives()).gradient,
      curvature: async (direction) => (await scattered(direction, false)).gradient,
      scattered,
    };
  };

  return {
    unknowns,
    loops,
    frequency: Math.min(...terms.map(({ frequency }) => frequency)),
    evaluate,
    async dispose() {
      for (const term of terms) await term.dispose();
    },
  };
}
