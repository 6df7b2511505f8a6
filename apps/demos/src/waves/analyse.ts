import { dispersionCircle, slownessPlane } from "@ewald/angles";
import { type ImagePanel, image } from "@ewald/figures";
import { type Point, regrid, resampleModel, view } from "@ewald/grid";
import { createSolver } from "@ewald/helmholtz";
import { loadBackend } from "@ewald/kernel";
import { remember } from "../workers/remember.ts";
import { grid as fineGrid, type ModelName, modelOf, type Scene } from "./scene.ts";

const grid = regrid(fineGrid, 25);
const SAMPLES = 71;
/** In s/km, the unit of the axes. */
const MOST_SLOWNESS = 0.9;

const solverFor = remember(async (freeSurface: boolean) =>
  createSolver({ backend: await loadBackend(), grid, velocityRange: [1500, 5000], freeSurface, shots: 1 }),
);

const factored = remember(async (name: ModelName, frequency: number, freeSurface: boolean) => {
  const [solver, model] = [await solverFor(freeSurface), resampleModel(modelOf(name), grid)];
  solver.factor(model, { frequency });
  return { solver, velocity: view({ grid, data: model.velocity }) };
});

const solved = remember(async ({ model, frequency, freeSurface, source }: Scene) => {
  const { solver, velocity } = await factored(model, frequency, freeSurface);
  return { velocity, wavefield: solver.solveSources([source]) };
});

export interface Analysis {
  readonly panel: ImagePanel;
  /** At the point, in m/s. */
  readonly velocity: number;
  /** Of the strongest wave, in degrees from +x toward +z. */
  readonly direction: number;
}

/** The plane waves that pass a point at the scene's frequency, at any time. */
export async function analyse({ scene, point }: { scene: Scene; point: Point }): Promise<Analysis> {
  const { frequency } = scene;
  const { wavefield, velocity: velocities } = await solved(scene);
  const velocity = velocities.get(Math.round(point.x / grid.dx), Math.round(point.z / grid.dz));
  const where = { wavefield, point, frequency, velocity };
  const { amplitude } = slownessPlane({ ...where, samples: SAMPLES, maxSlowness: MOST_SLOWNESS / 1000 });
  const circle = dispersionCircle({ ...where, angles: 360 }).amplitude;

  const peak = Math.max(...amplitude);
  const axis = { count: SAMPLES, start: -MOST_SLOWNESS, step: (2 * MOST_SLOWNESS) / (SAMPLES - 1) };
  const panel = image(
    {
      data: amplitude.map((value) => value / peak),
      x: { ...axis, label: "Horizontal slowness (s/km)" },
      y: { ...axis, label: "Vertical slowness (s/km)" },
    },
    {
      label: "Amplitude (peak = 1)",
      colors: "magma",
      range: [0, 1],
      aspect: "equal",
      overlays: [{ kind: "circle", center: [0, 0], radius: 1000 / velocity }],
    },
  );
  return { panel, velocity, direction: circle.indexOf(Math.max(...circle)) };
}
