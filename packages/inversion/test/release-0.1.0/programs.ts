// Programs written against release 0.1.0, whose results are in results.json. They are type-checked, and never edited.
import { estimateSource, fixedSpread, ricker, toFrequencyData } from "@ewald/acquisition";
import { builtInModel, createGrid, type EarthModel, smoothModel } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { assessGathers, createBornOperator, imageDomain, migrate } from "@ewald/image-domain";
import * as ewald from "@ewald/inversion";
import { gardnerDensity, simultaneousPlan, stepLengths, twoStagePlan } from "@ewald/velocity-density";
import { z } from "zod";

const backend = "wasm" as const;
const grid = createGrid({ nx: 49, nz: 21, dx: 25 });
const truth = builtInModel(grid);
const start = smoothModel(truth, { x: 150, z: 50 });
const survey = fixedSpread({
  sources: { first: 130, spacing: 440, count: 3, depth: 30 },
  receivers: { first: 20, spacing: 60, count: 20, depth: 40 },
});
const time = { samples: 140, dt: 0.01, start: 0 };
const wavelet = ricker({ peakFrequency: 6, dt: time.dt });
const simulation: ewald.SurveySimulation = ewald.simulateSurvey({ model: truth, survey, wavelet, time, backend });
const data = await simulation.recording();
const setting: ewald.Setting = { data, start, backend };

const norm = (values: ArrayLike<number> = []): number => Math.hypot(...Array.from(values));
const change = (now?: Float32Array, before?: Float32Array): number[] =>
  Array.from(now ?? [], (value, i) => value - (before as Float32Array)[i]);

/** The last misfit of each stage, and the size and centre of each parameter's update. */
async function run(inversion: Partial<ewald.Inversion> & { plan: ewald.Plan }): Promise<number[]> {
  const ends: ewald.Step[] = [];
  for await (const step of ewald.invert({ ...setting, ...inversion })) if (step.type === "stage") ends.push(step);
  const model: EarthModel = ends[ends.length - 1].model();
  const updates = [change(model.velocity, start.velocity), change(model.density, start.density)];
  return [
    ...ends.map(({ misfit }) => misfit),
    ...updates.flatMap((update) => [norm(update), norm(update.map((value, i) => (value * i) / update.length))]),
  ];
}

const schema = z.strictObject({ objective: z.literal("own"), at: z.number(), ...ewald.muteKeys, ...ewald.stageKeys });

/** Least squares at one frequency, with the source held from the nearest traces. */
const own: ewald.ObjectiveKind<z.output<typeof schema>> = {
  name: "own",
  schema,
  describe: ({ at }) => `${at} Hz`,
  cost({ at }, context: ewald.Context): ewald.Cost {
    ewald.checkFrequency(context, { frequency: at, damping: 0 });
    return { seconds: 1, bytes: 1 };
  },
  async terms({ at }, model, context): Promise<ewald.Term[]> {
    const frequency = { frequency: at, damping: 0 };
    const [observed] = ewald.observedAt(context, [frequency], 0.3);
    const velocityRange = ewald.velocityRange(model);
    const grid = ewald.solverGrid(model, { frequency: at, points: 5.3, fewestPoints: 4, absorbingTop: true });
    const modelling = await createSurveyModelling({ ...context, grid, frequency, velocityRange });
    const weights = ewald.beyondNearField(observed, grid.dx);
    const near = ewald.nearSourceWeights(observed, { wavelength: velocityRange[0] / at, spacing: grid.dx });
    let source: number | undefined;
    const evaluate = async (trial: EarthModel): Promise<ewald.TermValue> => {
      const { data, adjoint } = await modelling.forward(trial);
      source ??= Math.hypot(...estimateSource(data, observed, { weights: near, mode: "common" })[0]);
      const weigh = (shot: number, i: number): number => weights[shot][i >> 1];
      const residuals = data.values.map((row, shot) =>
        row.map((value, i) => weigh(shot, i) * (value - observed.values[shot][i] / (source as number))),
      );
      const slopes = residuals.map((row, shot) => row.map((value, i) => 2 * weigh(shot, i) * value));
      const gradient = (request: ewald.GradientRequest): Promise<ewald.GradientResult> => adjoint(slopes, request);
      return { misfit: norm(residuals.map(norm)) ** 2, gradient };
    };
    return [{ grid, frequency: at, evaluate, dispose: () => modelling.dispose() }];
  },
};

const short = { iterations: 2 };
const traces: ewald.TimeDomainStage = { objective: "time-domain", band: [2, 7], iterations: 1 };
const five: ewald.FrequencyDomainStage = { frequencies: [5], ...short };

const timeDomainPlan = (stage: ewald.TimeDomainStage) =>
  run({
    wavelet,
    plan: [
      { ...stage, misfit: "envelope", source: "per-shot", mute: 0.1 },
      { ...stage, misfit: "trace-normalised", source: "common", window: { end: 1 } },
      { ...stage, norm: "huber", source: "scaled", filter: ewald.poynting({ scatteringAngle: [0, 120] }) },
    ],
  });

export const programs: Record<string, () => Promise<number[]>> = {
  "a frequency-domain plan": () =>
    run({
      plan: [
        { ...five, misfit: "unwrapped-phase", norm: "huber", damping: 4, mute: 0.1, offsets: [0, 900] },
        { ...five, misfit: "phase", source: "common", filter: ewald.velocityExtension({ scatteringAngle: [0, 60] }) },
        { repeat: 2, stages: [{ ...five, balance: 1, norm: "huber", smoothAfter: { x: 80, z: 30 } }] },
        { ...short, frequencies: [5, 7], offsetPower: 0.5, regularization: { kind: "tikhonov", weight: 0.1 } },
      ],
    }),
  "a plan for frequency data under a free surface": () =>
    run({
      data: toFrequencyData(data, [{ frequency: 5, damping: 0 }]),
      wavelet,
      freeSurface: true,
      fixedAbove: 60,
      bounds: { velocity: [1450, 6000] },
      plan: [five, { ...five, source: "scaled", filter: ewald.angleFilter(five, [0, 90]) }],
    }),
  "a time-domain plan": () => timeDomainPlan(traces),
  "a time-domain plan with that release's step error written out": () =>
    timeDomainPlan({ ...traces, stepError: 0.003 }),
  "an objective of the user's own": () => run({ objectives: [own], plan: [{ objective: "own", at: 5, ...short }] }),
  "a context that is given other data": async () => {
    const context = ewald.createContext(setting);
    const at = [{ frequency: 5, damping: 1 }];
    const other = await ewald.simulateSurvey({ model: start, survey, wavelet, time, backend }).recording();
    return [context, { ...context, data: other }].map((one) => norm(ewald.observedAt(one, at)[0].values[1]));
  },
  "the analysis of a recording": async () => {
    const plan = ewald.stagesOf(ewald.planSchema().parse([{ repeat: 2, stages: [five] }]) as ewald.Plan);
    const fit: ewald.Fit = await ewald.assessFit({ ...setting, model: start });
    return [
      ewald.spectrumOf(data).peakFrequency,
      norm(ewald.firstArrivals(data, 1)),
      ewald.estimatePlan({ ...setting, plan }).iterations,
      norm((await ewald.sourceWavelet({ ...setting, band: [2, 8], duration: 0.6 })).data),
      fit.residuals.length,
    ];
  },
  "velocity and density": async () => {
    const both = { start: { ...start, density: gardnerDensity(start) }, wavelet };
    const { gradient } = await ewald.computeGradient({ ...setting, ...both, stage: five });
    const { densityScale } = await stepLengths({ ...setting, ...both, stage: five });
    const plan = twoStagePlan([five], { velocityAngles: [60] });
    return [norm(gradient.velocity), densityScale, simultaneousPlan(plan).length, ...(await run({ wavelet, plan }))];
  },
  "the image domain": async () => {
    const keys = { band: [4, 8], frequencyStep: 2, subsurfaceOffset: 100 } as const;
    const { image, gathers } = await migrate({ data, model: start, backend, ...keys });
    const born = createBornOperator({ model: start, survey, frequencies: [6], backend });
    const [scattered] = await born.forward({ grid, lags: 0, data: start.velocity.map((value) => 0.01 / value ** 2) });
    born.dispose();
    const plan = [{ objective: "image-domain", iterations: 1, ...keys }];
    const inverted = await run({ objectives: [imageDomain], plan });
    return [norm(image.data), assessGathers(gathers).focus, norm(scattered.values[0]), ...inverted];
  },
};
