import { inlineExecutor } from "@ewald/executor";
import { timeLagFilter, velocityExtensionFilter } from "@ewald/gradient-filters";
import { createField, range, resample } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { loadBackend } from "@ewald/kernel";
import { backgrounds, type Pair, grid as shownGrid } from "./pair.ts";

/** A grid's edge cells also hold the gradient of the boundary beyond them, so they are kept out of sight. */
const MARGIN = 2;
const { nx, nz, dx, dz } = shownGrid;
const grid = { nx: nx + 2 * MARGIN, nz: nz + 2 * MARGIN, dx, dz, x0: -MARGIN * dx, z0: -MARGIN * dz };
const shown = (data: Float32Array): Float32Array => resample({ grid, data }, shownGrid, "linear").data;

const executor = inlineExecutor();
const filters = { "velocity-extension": velocityExtensionFilter, "time-lag": timeLagFilter };
const CELL_KM2 = (dx * dz) / 1e6;

/** The gradient of the phase at the receiver, in radians per m/s per km², whole and in the pair's band of angles. */
export async function pairGradient(pair: Pair): Promise<Record<"whole" | "filtered", Float32Array>> {
  const { source, receiver, frequency, scatteringAngle, background, method } = pair;
  const velocity = createField(grid, backgrounds[background].velocity);
  const modelling = await createSurveyModelling({
    executor,
    grid,
    survey: [{ source, receivers: [receiver] }],
    frequency: { frequency, damping: 0 },
    velocityRange: range(velocity.data),
  });
  try {
    const { data, adjoint } = await modelling.forward({ grid, velocity: velocity.data });
    const [re, im] = data.values[0];
    // The derivative of arg u is i u/|u|².
    const phase = [[-im, re].map((part) => part / (re ** 2 + im ** 2) / CELL_KM2)];
    const bands = method === "slant-stack" ? { velocity: scatteringAngle } : undefined;
    const { gradient, filtered = gradient } = await adjoint(phase, { bands });
    const whole = gradient.velocity as Float32Array;
    const inBand =
      method === "slant-stack"
        ? (filtered.velocity as Float32Array)
        : filters[method]({ backend: await loadBackend(), velocity, frequency, scatteringAngle })(whole);
    return { whole: shown(whole), filtered: shown(inBand) };
  } finally {
    modelling.dispose();
  }
}
