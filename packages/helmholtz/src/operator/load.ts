import type { ComplexFrequency } from "@ewald/acquisition";
import {
  checkModel,
  demand,
  type EarthModel,
  type Field,
  type Grid,
  InputError,
  padField,
  sameGrid,
} from "@ewald/grid";
import type { Arrays } from "@ewald/kernel";
import { recent } from "../recent.ts";
import { MASS_ROWS } from "./assemble.ts";
import { CONSTANTS, REFERENCE_DENSITY } from "./cells.ts";
import type { Domain } from "./domain.ts";
import { loadGround, PENALTY } from "./ground.ts";
import { LINK_ROWS } from "./links.ts";
import { stretchFactors } from "./pml.ts";
import { fitWeights } from "./weights.ts";

export function operatorLayout({ padded, pitch, surfacePitch }: Domain) {
  const plane = (padded.nx + 2) * pitch;
  return {
    constants: CONSTANTS.length,
    stretchX: 4 * (padded.nx + 1),
    stretchZ: 4 * pitch,
    surface: 2 * pitch + (padded.nx + 1) * surfacePitch,
    velocity: plane,
    density: plane,
    loss: plane,
    masses: MASS_ROWS * plane,
    links: LINK_ROWS * plane,
  };
}

type OperatorArrays = Arrays<ReturnType<typeof operatorLayout>>;

/** Refuses a frequency that is meaningless, or that the grid cannot carry. */
export function checkFrequency({ grid, velocityRange }: Domain, { frequency, damping }: ComplexFrequency): void {
  demand(Number.isFinite(damping) && damping >= 0, "damping", damping, "zero or a positive number, in 1/s");
  const oscillates = frequency > 0 || (frequency === 0 && damping > 0);
  demand(Number.isFinite(frequency) && oscillates, "frequency", frequency, "a positive number, in Hz");
  const [spacing, wavelength] = [Math.max(grid.dx, grid.dz), velocityRange[0] / frequency];
  if (wavelength < 2 * spacing)
    throw new InputError(
      "grid-too-coarse",
      `A spacing of ${spacing} m cannot carry ${frequency} Hz at ${velocityRange[0]} m/s. ` +
        `Use ${Number((wavelength / 4).toPrecision(3))} m or less, or a lower frequency.`,
      { spacing, frequency, velocity: velocityRange[0] },
    );
}

/** Each fit counts as far more than its size, so that only the latest hundred or so are kept. */
const fitted = recent<Float32Array>(() => 2 ** 18);

/** Writes all that depends on the frequency and not on the model. */
export function loadFrequency(domain: Domain, arrays: OperatorArrays, { frequency, damping }: ComplexFrequency): void {
  const { grid, padded, padding, pitch } = domain;
  const [slowest, fastest] = domain.velocityRange;
  const [real, h] = [2 * Math.PI * frequency, Math.max(grid.dx, grid.dz)];
  const omega = Math.hypot(real, damping);
  arrays.constants.set([(real ** 2 - damping ** 2) * h * h, 2 * real * damping * h * h], CONSTANTS.omegaSquared);
  arrays.constants.set([grid.dz / grid.dx, grid.dx / grid.dz], CONSTANTS.aspects);
  const points = (2 * Math.PI * slowest) / (omega * h);
  arrays.constants.set(
    fitted(`${grid.dx} ${grid.dz} ${points}`, () => fitWeights(grid, points)),
    CONSTANTS.weights,
  );

  // A wave that runs a distance L along the PML crosses it with wavenumbers of about √(k/L), as in a Fresnel zone.
  const waves = (length: number) => ({
    least: Math.min(omega / fastest, Math.sqrt(omega / fastest / length)) / 2,
    greatest: omega / slowest,
    argument: Math.atan2(damping, real),
  });
  const x = { nodes: padded.nx, spacing: grid.dx, before: padding.left, after: padding.right };
  const z = { nodes: padded.nz, spacing: grid.dz, before: padding.top, after: padding.bottom };
  arrays.stretchX.set(stretchFactors(x, waves(padded.nz * grid.dz)));
  arrays.stretchZ.fill(0);
  const down = stretchFactors(z, waves(padded.nx * grid.dx));
  for (let i = 0; i < down.length; i++) arrays.stretchZ[(i % 4) * pitch + (i >> 2)] = down[i];
  arrays.surface.fill(0);
  if (domain.freeSurface) arrays.surface[1] = PENALTY;
}

const describe = ({ nx, nz, dx, dz, x0, z0 }: Grid): string => `${nx} × ${nz} at ${dx} × ${dz} m from (${x0}, ${z0})`;

export function checkModelOn({ grid }: Domain, model: EarthModel): void {
  checkModel(model);
  if (!sameGrid(grid, model.grid))
    throw new InputError(
      "model-grid",
      `The model's grid is ${describe(model.grid)}, and the solver's is ${describe(grid)}. Resample the model first.`,
      { model: model.grid, solver: grid },
    );
}

export function loadModel(domain: Domain, arrays: OperatorArrays, model: EarthModel): void {
  const { grid, padded, padding, pitch } = domain;
  const { left, right, top, bottom } = padding;
  const wider = { left: left + 1, right: right + 1, top: top + 1, bottom: bottom + pitch - padded.nz - 1 };
  const load = (out: Float32Array, data: Float32Array | undefined, otherwise = 0): unknown =>
    data ? padField({ grid, data }, wider, out) : out.fill(otherwise);
  load(arrays.velocity, model.velocity);
  load(arrays.density, model.density, REFERENCE_DENSITY);
  load(arrays.loss, model.quality);
  const { loss } = arrays;
  if (model.quality) for (let i = 0; i < loss.length; i++) loss[i] = 0.5 / loss[i];
  loadGround(domain, arrays);
}

/** The velocity that `loadModel` left, on the padded grid. */
export function paddedVelocity({ padded: grid, pitch }: Domain, { velocity }: OperatorArrays): Field {
  const data = new Float32Array(grid.nx * grid.nz);
  for (let x = 0, top = pitch + 1; x < grid.nx; x++, top += pitch)
    data.set(velocity.subarray(top, top + grid.nz), x * grid.nz);
  return { grid, data };
}
