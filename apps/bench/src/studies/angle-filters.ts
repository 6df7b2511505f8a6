// Prints the tables of docs/angle-filters.md.
import {
  type AngleBand,
  type SlantStackBand,
  type SlantStackOptions,
  slantStackCorrelation,
  slantStackScratch,
} from "@ewald/angles";
import { timeLagFilter, velocityExtensionFilter } from "@ewald/gradient-filters";
import { builtInModel, createField, createGrid, padField, smoothModel } from "@ewald/grid";
import { createSolver } from "@ewald/helmholtz";
import { type Backend, loadBackend } from "@ewald/kernel";

const backend = await loadBackend("auto");
const grid = createGrid({ nx: 156, nz: 51, dx: 60 });
const [frequency, shots] = [5, 48];
const truth = { grid, velocity: builtInModel(grid).velocity };
const start = smoothModel(truth, { x: 600, z: 300 });

const solver = createSolver({ backend, grid, velocityRange: [1500, 5000], shots, blocks: 2 });
const [source, adjoint] = solver.blocks;
const sources = Array.from({ length: shots }, (_, i) => ({ x: 72 + 192 * i, z: 24 }));
const receivers = solver.locate(sources.map(() => Array.from({ length: 192 }, (_, i) => ({ x: 48 * i, z: 24 }))));
const record = (model: typeof start): Float64Array[] => {
  solver.factor(model, { frequency });
  return solver.sample(receivers, solver.solveSources(sources));
};
const observed = record(truth);
const conjugateResiduals = record(start).map((trace, shot) =>
  trace.map((value, i) => (-1) ** i * (value - observed[shot][i])),
);
solver.solvePoints(receivers, conjugateResiduals, adjoint);

const velocity = padField({ grid, data: start.velocity }, solver.padding);
const common = { backend, velocity, frequency };

function slantStack(band: SlantStackBand, options: Partial<SlantStackOptions> = {}): Float32Array {
  const output = new Float32Array(2 * velocity.data.length);
  slantStackCorrelation({ ...common, bands: [band], ...options })({ source, adjoint, output });
  return output.subarray(0, velocity.data.length);
}
const gradient = slantStack({ scatteringAngle: [0, 180] });

/** The model below 400 m, which leaves out the near fields of the sources and the receivers. */
const scored = createField(velocity.grid, (x, z) => Number(x >= 0 && x <= 9300 && z >= 400 && z <= 3000)).data;
const dot = (a: Float32Array, b: Float32Array): number =>
  scored.reduce((sum, weight, i) => sum + weight * a[i] * b[i], 0);
const correlation = (a: Float32Array, b: Float32Array): string =>
  (dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))).toFixed(2);
function error(actual: Float32Array, expected: Float32Array): string {
  const difference = actual.map((value, i) => value - expected[i]);
  return `${(100 * Math.sqrt(dot(difference, difference) / dot(expected, expected))).toFixed(1)}%`;
}
function table(header: string[], rows: unknown[][]): void {
  for (const row of [header, header.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}

const bands: AngleBand[] = [
  [0, 10],
  [0, 30],
  [0, 60],
  [30, 90],
  [90, 180],
];
const names = bands.map(([low, high]) => `${low}°–${high}°`);
const extend = (scatteringAngle: AngleBand, options = {}): Float32Array =>
  velocityExtensionFilter({ ...common, scatteringAngle, ...options })(gradient);
const exact = bands.map((band) => extend(band, { references: 300 }));
const errors = (filter: (band: AngleBand) => Float32Array): string[] =>
  bands.map((band, b) => error(filter(band), exact[b]));

table(
  ["Filter", ...names],
  [
    ...[1, 3, 5, undefined, 20, 40].map((references) => [
      `Σ F U, ${references ?? "default"}`,
      ...errors((band) => extend(band, { references })),
    ]),
    ...[2, undefined, 10, 40].map((references) => [
      `Σ √U F √U, ${references ?? "default"}`,
      ...errors((band) => extend(band, { references, symmetric: true })),
    ]),
    ["time lag, default", ...errors((scatteringAngle) => timeLagFilter({ ...common, scatteringAngle })(gradient))],
  ],
);

table(
  ["Window", ...names, "Remainder", "Lattice"],
  [{ metres: 240 }, ...[1, 2, 3, 4, 6].map((wavelengths) => ({ wavelengths }))].map((window) => [
    "metres" in window ? `${window.metres} m` : `${window.wavelengths} λ`,
    ...bands.map((scatteringAngle, b) => correlation(slantStack({ scatteringAngle }, { window }), exact[b])),
    error(slantStack({ scatteringAngle: [0, 180], remainder: false }, { window }), gradient),
    error(
      slantStack({ scatteringAngle: [0, 60] }, { window }),
      slantStack({ scatteringAngle: [0, 60] }, { window, spacing: 0 }),
    ),
  ]),
);

/** What a filter asks of a back end that has given it nothing yet. */
function megabytes(run: (backend: Backend) => unknown): string {
  let bytes = 0;
  const reserve: Backend["reserve"] = (size, shared) => {
    bytes += size;
    return backend.reserve(size, shared);
  };
  run({ ...backend, reserve });
  return `${(bytes / 1e6).toFixed(1)} MB`;
}
const large = createGrid({ nx: 2100, nz: 360, dx: 4, dz: 5 });
const sizes = [common, { velocity: { grid: large, data: builtInModel(large).velocity }, frequency: 25 }];
table(
  ["Filter", ...sizes.map(({ velocity: { grid }, frequency }) => `${grid.nx} × ${grid.nz}, ${frequency} Hz`)],
  [
    ...[velocityExtensionFilter, timeLagFilter].map((create) => [
      create.name,
      ...sizes.map((size) =>
        megabytes((backend) => create({ ...size, backend, scatteringAngle: [0, 60] })(size.velocity.data)),
      ),
    ]),
    [
      "slantStackCorrelation, 80 shots",
      ...sizes.map(
        ({ velocity: { grid } }) =>
          `${((4 * (slantStackScratch(grid, 80) + 2 * grid.nx * grid.nz)) / 1e6).toFixed(1)} MB`,
      ),
    ],
  ],
);
