import { spreadIndices, type TimeAxis } from "@ewald/acquisition";
import type { EarthModel } from "@ewald/grid";
import type { FrequencyDomainStage, Problem, Stage } from "@ewald/problem";
import { lanesFor, mapInLanes } from "../lanes.ts";
import { compareEach } from "../verdict/compare-each.ts";
import { heldOutFit, relativeError } from "../verdict/held-out.ts";
import { tidy } from "./data-band.ts";
import type { Measures } from "./measure.ts";
import { type MuteLine, muteLine } from "./mute-line.ts";
import { offsetStages, waveformStage } from "./recipe.ts";

/** What all the frequency-domain stages of a plan share: how the data are cleaned, and how they are predicted. */
export type Physics = Pick<
  FrequencyDomainStage,
  "mute" | "offsets" | "mendTraces" | "skipShots" | "source" | "rock" | "verticalPointsPerWavelength" | "elastic"
>;

/** One shot in this many is held out, and one of at least three. */
const HELD_OUT = 12;
const GARDNER = [0.85, 0.92, 1, 1.08];
const QUALITY = [220, 150, 100, 70, 45, 25];
const VERTICAL_POINTS = [undefined, 5.5, 7, 9];
/** What is not modelled now must lower the misfit by this share to be taken up, and what is must do so to stay. */
const WORTHWHILE = 0.04;
/** A wave has passed after this many periods of the lowest frequency. */
const RINGING = 4;
/** A misfit under this is the solver's own error, and says nothing of the rock. */
const RESOLVED = 0.002;

export function withPhysics<S extends Stage>(stage: S, physics: Physics): S {
  if (stage.objective) return { skipShots: physics.skipShots, ...stage };
  const { offsets } = stage as FrequencyDomainStage;
  const tooFar = offsets && physics.offsets && offsets[1] > physics.offsets[1];
  return { ...physics, ...stage, ...(tooFar && { offsets: physics.offsets }) };
}

/** A stage that solves for nothing, at the held-out frequencies up to `top` Hz. Data with none give their own. */
export function testStage(measures: Measures, physics: Physics, top = 1.85 * measures.low): FrequencyDomainStage {
  const { ladder, recorded } = measures;
  const all = ladder.heldOut.length > 0 ? ladder.heldOut : ladder.inverted;
  const frequencies = all.filter((frequency, i) => i === 0 || frequency <= top);
  const damping = recorded && Math.min(...recorded.map((one) => one.damping));
  return { ...physics, frequencies, ...(damping && { damping }), balance: 1, iterations: 0 };
}

/** A stage at every frequency of the ladder. To prepare it reads the traces once for all that follow. */
export function ladderStage(measures: Measures, physics: Physics): FrequencyDomainStage {
  const { inverted, heldOut } = measures.ladder;
  return { ...testStage(measures, physics), frequencies: [...inverted, ...heldOut] };
}

/**
 * The offsets at which the slowest wave passes before the record ends, if that is from half to nine tenths of them. Beyond them
 * a frequency-domain prediction holds waves that the data lack, and no model can fit.
 */
function recordedWhole({ start, samples, dt }: TimeAxis, mute: MuteLine, measures: Measures): Pick<Physics, "offsets"> {
  const { low, wavelength, offsets } = measures;
  const limit = tidy(wavelength * ((start + samples * dt - mute[0][1]) * low - RINGING));
  return limit < 0.9 * offsets[1] && limit > (offsets[0] + offsets[1]) / 2 ? { offsets: [0, limit] } : {};
}

/** How the traces are cleaned and which shots are held out, before any physics is chosen. */
export function cleaning({ context }: Problem, measures: Measures): Physics {
  const { data, survey, cache } = context;
  const { low, high } = measures;
  const count = survey.length < 3 ? 0 : Math.ceil(survey.length / HELD_OUT);
  const skipShots = spreadIndices(survey.length, count);
  if (!("survey" in data)) return { skipShots, source: "per-shot" };
  const mute = cache?.(data, `mute ${low} ${high}`, () => muteLine(data, measures)) ?? muteLine(data, measures);
  return {
    mute,
    ...recordedWhole(data.time, mute, measures),
    mendTraces: [low, tidy(Math.min(2.5 * low, Math.max(high, 1.5 * low)))],
    skipShots,
    source: "per-shot",
  };
}

/** The density rule and the Q that fit a `test` best in a model, of those that the start leaves open. Velocities hold at `frequency`. */
export async function chooseRock(
  problem: Problem,
  test: FrequencyDomainStage,
  model: EarthModel,
  frequency: number,
): Promise<Pick<Physics, "rock">> {
  const misfitOf = async (rock: Physics["rock"]): Promise<number> =>
    Math.max(RESOLVED, (await heldOutFit(problem, { ...test, rock }, model)).misfit);
  let rock = { ...test.rock, frequency };
  let least = await misfitOf(rock);
  /** Walks along the `values` from the one in use for as long as the fit improves. */
  const walk = async (key: "gardner" | "quality", values: readonly (number | undefined)[], first: number) => {
    const from = rock[key] === undefined ? first : values.indexOf(rock[key]);
    for (const step of [1, -1])
      for (let i = step > 0 ? from : from - 1; i >= 0 && i < values.length; i += step) {
        if (values[i] === rock[key]) continue;
        const trial = { ...rock, [key]: values[i] };
        const misfit = await misfitOf(trial);
        const handicap = (value?: number): number => (value === undefined ? 1 - WORTHWHILE : 1);
        if (!(misfit * handicap(values[i]) < least * handicap(rock[key]))) break;
        rock = trial;
        least = misfit;
      }
  };
  if (!model.density) await walk("gardner", [undefined, ...GARDNER], 3);
  if (!model.quality) await walk("quality", [undefined, ...QUALITY], 2);
  if (rock.quality || model.quality) return { rock: JSON.parse(JSON.stringify(rock)) };
  return rock.gardner ? { rock: { gardner: rock.gardner } } : {};
}

/** The fewest points along z at which the solver's own error, against a much finer grid, is under the noise. */
export async function chooseSampling(
  problem: Problem,
  { skipShots, ...test }: FrequencyDomainStage,
  model: EarthModel,
): Promise<Pick<Physics, "verticalPointsPerWavelength">> {
  const { noise } = await heldOutFit(problem, test, model);
  const predict = (points?: number) => compareEach(problem, { ...test, verticalPointsPerWavelength: points }, model);
  const fine = await predict(12);
  for (const points of VERTICAL_POINTS) {
    const errors = (await predict(points)).map((one, i) => relativeError(one, fine[i].predicted));
    const error = errors.reduce((sum, value) => sum + value) / errors.length;
    if (error < Math.max(0.25 * noise, 0.002)) return points ? { verticalPointsPerWavelength: points } : {};
  }
  return { verticalPointsPerWavelength: VERTICAL_POINTS.at(-1) };
}

/** The physics that the start and the short offsets suggest, where a poor start is least wrong. */
export async function firstPhysics(problem: Problem, measures: Measures): Promise<Physics> {
  const { start, wavelet } = problem.context;
  const cleaned = cleaning(problem, measures);
  const { offsets, wavelength, waterDepth } = measures;
  const near = { offsets: [0, offsets[0] + 4 * wavelength + waterDepth] as const, verticalPointsPerWavelength: 7 };
  const test = { ...testStage(measures, cleaned), ...near };
  const cycles = offsetStages(measures).map((stage) => withPhysics(stage, cleaned));
  await problem.prepare([ladderStage(measures, cleaned), ...cycles]);
  // A wrong velocity at the sea floor can pass for density, so each rule is judged after a short fit of its own.
  const fitWith = async (rock: Pick<Physics, "rock">) => {
    const stage = { ...waveformStage(measures, { weight: 0.01, iterations: 8 }), ...cleaned, ...near, ...rock };
    const { model } = await problem.run({ ...stage, multiscale: { ...stage.multiscale, wavelength, trend: false } });
    return { rock, model, misfit: (await heldOutFit(problem, { ...test, ...rock }, model)).misfit };
  };
  const rules = start.density ? [{}] : [{}, { rock: { gardner: 1 } }];
  const [constant, gardner = constant] = await mapInLanes(rules, lanesFor(problem, test), fitWith);
  const { rock, model, misfit } =
    Math.max(RESOLVED, gardner.misfit) < (1 - WORTHWHILE) * constant.misfit ? gardner : constant;
  const physics = { ...cleaned, ...rock };
  const sampling = await chooseSampling(problem, testStage(measures, physics), start);
  if (!wavelet) return { ...physics, ...sampling };
  // A wavelet file seldom has the amplitude of the data, and it may not have their shape.
  const scaled = await heldOutFit(problem, { ...test, ...rock, source: "scaled" }, model);
  return { ...physics, ...sampling, source: scaled.misfit < 1.5 * misfit + 0.03 ? "scaled" : "per-shot" };
}

export function describePhysics({ rock, source, offsets, skipShots = [] }: Physics, { context }: Problem): string[] {
  const { wavelet, start } = context;
  const density = rock?.gardner ? `${rock.gardner} times Gardner's density` : "a constant density";
  const quality = rock?.quality ? `a Q of ${rock.quality} at 2000 m/s` : "no attenuation";
  const chosen = [!start.density && density, !start.quality && quality].filter(Boolean).join(" and ");
  return [
    chosen && `The data are fitted best with ${chosen}.`,
    source === "scaled"
      ? "The wavelet is scaled to the data."
      : `${wavelet ? "The wavelet does not fit the nearest traces, so the" : "The"} source is estimated for each shot.`,
    offsets &&
      `The record ends before the slowest waves have passed the offsets beyond ${offsets[1]} m, so those are left out.`,
    skipShots.length > 0 && `Held out of the inversion, counting from 0: shot ${skipShots.join(", ")}.`,
  ].filter((note) => typeof note === "string" && note !== "") as string[];
}
