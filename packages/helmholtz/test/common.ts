import { fixedSpread } from "@ewald/acquisition";
import { builtInModel, createGrid, isInputError } from "@ewald/grid";
import { loadBackend } from "@ewald/kernel";
import * as assert from "uvu/assert";

export const backend = await loadBackend("auto");
export const backends = new Set([backend, await loadBackend("wasm")]);

export const velocityRange = [1500, 5000] as const;
export const uniform = (grid, velocity) => ({ grid, velocity: new Float32Array(grid.nx * grid.nz).fill(velocity) });
export const flat = (shots) => shots.flatMap((values) => [...values]);
export const dot = (a, b) => Array.from(a).reduce((sum, value, i) => sum + value * b[i], 0);

/** A small problem with everything in it: unequal spacings, density, attenuation and points off the grid. */
export function smallProblem(shots = 3) {
  const grid = createGrid({ nx: 41, nz: 22, dx: 40, dz: 30, x0: -100 });
  const model = { ...builtInModel(grid), quality: uniform(grid, 60).velocity };
  const survey = fixedSpread({
    sources: { first: -90, spacing: 1500 / shots, count: shots, depth: 24 },
    receivers: { first: -100, spacing: 100, count: 17, depth: 41 },
  });
  return { model, options: { grid, survey, velocityRange, frequency: { frequency: 7, damping: 0.5 } } };
}

export async function refuses(call, tag, pattern) {
  const error = await (async () => call())().then(
    () => undefined,
    (thrown) => thrown,
  );
  assert.ok(isInputError(error), `expected ${tag}, got ${error}`);
  assert.is(error.tag, tag);
  assert.match(error.message, pattern);
}
