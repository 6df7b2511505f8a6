import { inlineExecutor } from "@ewald/executor";
import { timeLagFilter, velocityExtensionFilter } from "@ewald/gradient-filters";
import { createField, range } from "@ewald/grid";
import { createSurveyModelling } from "@ewald/helmholtz";
import { loadBackend } from "@ewald/kernel";
import { backgrounds, grid, type Pair } from "./pair.ts";

const executor = inlineExecutor();
const filters = { "velocity-extension": velocityExtensionFilter, "time-lag": timeLagFilter };
const CELL_KM2 = (grid.dx * grid.dz) / 1e6;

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
    if (method === "slant-stack") return { whole, filtered: filtered.velocity as Float32Array };
    const filter = filters[method]({ backend: await loadBackend(), velocity, frequency, scatteringAngle });
    return { whole, filtered: filter(whole) };
  } finally {
    modelling.dispose();
  }
}
