import { ricker } from "@ewald/acquisition";
import { type Pixels, toRgba } from "@ewald/figures";
import { loadBackend } from "@ewald/kernel";
import { createTimeSolver, type TimeSolver } from "@ewald/time-domain";
import { remember } from "../workers/remember.ts";
import { DURATION, grid, modelOf, pressurePanel, type Scene } from "./scene.ts";

const time = { samples: DURATION / 0.004 + 1, dt: 0.004, start: 0 };
const FRAME_INTERVAL = 0.012;

const solverFor = remember(
  async (freeSurface: boolean): Promise<TimeSolver> =>
    createTimeSolver({ backend: await loadBackend(), grid, time, freeSurface, stepError: 0.005 }),
);

/** The frames of one shot, with their times in seconds. */
export async function* travel(scene: Scene): AsyncGenerator<{ time: number; pixels: Pixels }> {
  const { model, source, frequency, freeSurface } = scene;
  const solver = await solverFor(freeSurface);
  const wavelet = ricker({ peakFrequency: frequency, dt: time.dt });
  const shot = { source, receivers: [source] };
  for (const { time, pressure } of solver.propagate(modelOf(model), shot, wavelet, { interval: FRAME_INTERVAL }))
    yield { time, pixels: toRgba(pressurePanel(pressure.data)) };
}
