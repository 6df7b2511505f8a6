import { fixedSpread, monofrequencySweep } from "@ewald/acquisition";
import { builtInModel, createGrid } from "@ewald/grid";
import { type FrequencyDomainStage, timeLag } from "@ewald/inversion";
import { modelOf } from "./experiment.ts";

export const FREQUENCY = 5;

/** Alkhalifah's low cuts at opening angles of 179°, 178°, 175°, 170°, 160° and 0°. */
export const ANGLES = [1, 2, 5, 10, 20, 180];

const grid = createGrid({ nx: 321, nz: 81, dx: 25 });

export const truth = { grid, velocity: builtInModel(grid).velocity };

export const start = modelOf(grid, (_, z) => (z < 80 ? 1500 : 1600 + 1.5 * (z - 80)));

export const survey = fixedSpread({
  sources: { first: 100, spacing: 200, count: 40, depth: 25 },
  receivers: { first: 25, spacing: 50, count: 160, depth: 25 },
});

export const time = { samples: 700, dt: 0.016, start: 0 };

export const sweep = monofrequencySweep({ frequency: FREQUENCY, duration: 4, taper: 1, dt: time.dt });

export const noise = { signalToNoise: 0, level: "trace", seed: 1 } as const;

const stage: FrequencyDomainStage = { frequencies: [FREQUENCY], source: "known", illumination: 0.01 };

export const anglePlan: FrequencyDomainStage[] = ANGLES.map((angle) => ({
  ...stage,
  iterations: 20,
  filter: angle < 180 ? timeLag({ scatteringAngle: [0, angle] }) : undefined,
}));

export const conventionalPlan: FrequencyDomainStage[] = [{ ...stage, iterations: 20 * ANGLES.length }];
