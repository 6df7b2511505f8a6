import { inlineExecutor } from "@ewald/executor";
import type { EarthModel, Field } from "@ewald/grid";
import { type FrequencyDomainStage, type Plan, type Problem, type Setting, stagesOf } from "@ewald/problem";
import { testedElastic, testedShots } from "../elastic/some-shots.ts";
import { tidy } from "../planning/data-band.ts";
import { type Measures, measure } from "../planning/measure.ts";
import { cleaning, type Physics, testStage } from "../planning/physics.ts";
import { earlyArrivals } from "../planning/recipe.ts";
import { constraintOf } from "./constraint.ts";
import { EARLY_PREDICTED, IMPROVED, isExplained, REFINED, remaining } from "./grade.ts";
import { type HeldOutFit, heldOutFit } from "./held-out.ts";
import { type Prediction, predictShot } from "./predict-shot.ts";

export type Grade = "good" | "doubtful" | "failed";

export interface Evidence {
  /** What the test was made of: frequencies in Hz that the plan did not fit, and the shots that it left out. */
  readonly frequencies: readonly number[];
  readonly shots: readonly number[];
  /** In metres, if the record ends before the waves have passed the far offsets, which are then left out of the test. */
  readonly offsets?: readonly [number, number];
  /** The fit of the start and of the model, with what the noise leaves. */
  readonly before: HeldOutFit;
  readonly after: HeldOutFit;
  /** The same for the early arrivals, if the whole traces are not explained. */
  readonly early?: { readonly before: HeldOutFit; readonly after: HeldOutFit };
  /** In metres: transmitted waves constrain the velocity down to here. */
  readonly depth: number;
}

export interface Judgement {
  readonly grade: Grade;
  /** The grade and its reasons, a sentence each. */
  readonly sentences: readonly string[];
  readonly evidence: Evidence;
  /** From 0 to 1 at each node of the model: whether its velocity is constrained. */
  readonly constrained: Field;
  /** A held-out shot, or else the middle one, beside its prediction. It takes a solve for each frequency of the record. */
  predict(): Promise<Prediction | undefined>;
}

/** A good model is constrained through at least this share of its depth under the water. */
const DEEP_ENOUGH = 0.3;

/** Each elastic shot is a simulation, so only this many held-out shots are tested, and as many others. */
const ELASTIC_SHOTS = 8;

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** The way in which a plan's last frequency-domain stage saw the data, and the frequencies of them all. */
function lastPhysics(plan: Plan, problem: Problem, measures: Measures) {
  const stages = stagesOf(plan).filter((stage) => "frequencies" in stage) as FrequencyDomainStage[];
  const { rock, verticalPointsPerWavelength, skipShots = [] } = stages.at(-1) ?? {};
  const physics: Physics = { ...cleaning(problem, measures), rock, verticalPointsPerWavelength, skipShots };
  const fitted = stages.flatMap(({ frequencies, iterations }) => (iterations === 0 ? [] : frequencies));
  const unseen = skipShots.filter((shot) => stagesOf(plan).every((stage) => Object(stage).skipShots?.includes(shot)));
  const elastic = testedElastic(
    stages.at(-1) ?? {},
    testedShots(problem.context.survey.length, { skipShots: unseen }, ELASTIC_SHOTS),
  );
  return { physics: { ...physics, skipShots: unseen, ...elastic }, fitted };
}

function explain(
  evidence: Evidence,
  { grid }: EarthModel,
  water: number,
  changed: boolean,
  elastic: boolean,
): [Grade, string] {
  const { before, after, early, depth, frequencies } = evidence;
  const waves = elastic ? "elastic waves" : "acoustic waves";
  const beyond = `Two-dimensional ${waves} may not explain these data (${elastic ? "very slow " : ""}shear waves, anisotropy, a wrong geometry or a missing free surface), or the start is too far off.${elastic ? "" : " For shear waves, try --physics elastic."}`;
  const improved = remaining(before, after) <= IMPROVED;
  if (!isExplained(after)) {
    if (improved)
      return [
        "doubtful",
        `The fit is much better, but well short of the noise: part of the model may be wrong, or part of the data beyond ${waves}.`,
      ];
    if (early && early.after.misfit <= Math.min(EARLY_PREDICTED, early.before.misfit))
      return ["doubtful", `Only the early arrivals are predicted, and nothing tests the model further. ${beyond}`];
    return [
      "failed",
      `${changed ? "Do not trust the model: it may be worse than its start." : "The model is the start, unchanged."} ${beyond}`,
    ];
  }
  if (after.misfit > 1.05 * before.misfit)
    return ["failed", "Do not trust the model: it predicts the data less well than its start."];
  if (frequencies.length === 0)
    return ["doubtful", "The data are fitted, but there is no other frequency to test that."];
  if (after.noise > 0.4) return ["doubtful", "The data are fitted, but they are so noisy that many models would fit."];
  if (depth - grid.z0 - water < DEEP_ENOUGH * ((grid.nz - 1) * grid.dz - water))
    return ["doubtful", "The data are fitted, but they say little about the velocity in most of the model's depth."];
  if (!changed) return ["doubtful", "The model is the start, which fits the data; they show no way to improve it."];
  if (remaining(before, after) > REFINED)
    return ["doubtful", "The data are fitted, but not much better than by the start."];
  return ["good", "The model predicts data that it was not fitted to."];
}

/** Says whether a `model` that a `plan` made can be trusted, from data that the plan did not fit. It needs no true model. */
export async function judgeModel(
  setting: Setting & { readonly plan: Plan; readonly model: EarthModel },
): Promise<Judgement> {
  const { model, start, plan } = setting;
  const { problem, measures } = await measure(setting);
  try {
    const { physics, fitted } = lastPhysics(plan, problem, measures);
    const fresh = (frequency: number): boolean => fitted.every((other) => Math.abs(other / frequency - 1) > 0.025);
    const { heldOut, inverted } = measures.ladder;
    const top = Math.max(1.85 * measures.low, Math.min(1.01 * Math.max(0, ...fitted), 3 * measures.low));
    const usable = (list: readonly number[]): number[] => list.filter((one) => one <= top && fresh(one));
    const frequencies = usable(heldOut).length > 0 ? usable(heldOut) : usable(inverted).slice(0, 4);
    const test = { ...testStage(measures, physics), ...(frequencies.length > 0 && { frequencies }) };
    // A better shear velocity alone lowers the misfit, and is no evidence for the velocity.
    const baselines = physics.elastic ? [start, { ...start, shear: model.shear }] : [start];
    const fits = async (keys: object) => {
      const befores: HeldOutFit[] = [];
      for (const baseline of baselines) befores.push(await heldOutFit(problem, { ...test, ...keys }, baseline));
      const before = befores.reduce((a, b) => (b.misfit < a.misfit ? b : a));
      return { before, after: await heldOutFit(problem, { ...test, ...keys }, model) };
    };
    const { field, depth } = constraintOf(model, problem.context.survey, measures.wavelength);
    const shots = physics.skipShots;
    const window = physics.offsets ? { offsets: physics.offsets } : {};
    const whole = await fits({});
    const early = !isExplained(whole.after) && !measures.recorded && (await fits(earlyArrivals(measures)));
    const evidence = { frequencies, shots, ...window, ...whole, ...(early && { early }), depth };
    const [grade, reason] = explain(
      evidence,
      model,
      measures.waterDepth,
      model.velocity.some((value, i) => value !== start.velocity[i]),
      physics.elastic !== undefined,
    );
    const fall = ({ before, after }: Pick<Evidence, "before" | "after">, key: "misfit" | "shots"): string =>
      `${percent(before[key])} to ${percent(after[key])}`;
    const figures = ({ before, after }: Pick<Evidence, "before" | "after">): string =>
      fall({ before, after }, "misfit") +
      (shots.length > 0 ? `, and for the held-out shots from ${fall({ before, after }, "shots")}` : "");
    const { noise } = evidence.after;
    const broadband = stagesOf(plan).some(({ objective }) => objective === "time-domain");
    const sentences = [
      `Verdict: ${grade}. ${reason}`,
      `At ${frequencies.length > 0 && !broadband ? "held-out" : "fitted"} frequencies${window.offsets ? `, and offsets under ${window.offsets[1]} m, where the record is long enough,` : ""} the misfit went from ${figures(evidence)}; ${noise > 0 ? `noise alone would leave ${percent(noise)}` : "the noise could not be measured"}.`,
      ...(evidence.early ? [`For the early arrivals it went from ${figures(evidence.early)}.`] : []),
      `Transmitted waves constrain the velocity down to about ${tidy(depth)} m; below that it rests on reflections and on the start.`,
    ];
    const band = [measures.low, Math.min(measures.high, Math.max(1.85 * measures.low, ...fitted))] as const;
    const { context } = problem;
    return {
      grade,
      sentences,
      evidence,
      constrained: field,
      // An executor that the problem made for itself is closed by then.
      predict: () => predictShot({ ...context, executor: setting.executor ?? inlineExecutor() }, model, physics, band),
    };
  } finally {
    await problem.dispose();
  }
}
