import { checkModel, type Field, type Grid, InputError, sameGrid, type WavefieldBlock } from "@ewald/grid";
import { allocate, type Backend } from "@ewald/kernel";
import { binWeights, type SlantStackBand } from "./bin-weights.ts";
import { checkPositive } from "./check-positive.ts";
import { correlateRow, correlateWhole } from "./correlate-kernels.ts";
import { ANGLE_MULTIPLE, MOST_ANGLES } from "./kernel-parts.ts";
import { CENTRE, type Centre, createLattice, type Region } from "./lattice.ts";
import { MOST_BANDS, slantStackScratch, splitScratch } from "./scratch.ts";
import { DEFAULT_WINDOW, type SlantStackWindow } from "./window.ts";

export interface SlantStackOptions {
  readonly backend: Backend;
  /** In m/s, on the grid of the wavefields. */
  readonly velocity: Field;
  /** In Hz. */
  readonly frequency: number;
  readonly bands: readonly SlantStackBand[];
  /** Three wavelengths by default. A wider window resolves angle more finely and position less. */
  readonly window?: SlantStackWindow;
  /** The distance between window centres in window widths, up to the default of 0.25. At 0 every node is a centre. */
  readonly spacing?: number;
  /** The nodes at which pairs are wanted, each as the first and the end; all by default. Elsewhere all is remainder. */
  readonly within?: Region;
}

export interface SlantStackBlocks {
  readonly source: WavefieldBlock;
  readonly adjoint: WavefieldBlock;
  /** Band b has its real part at `2 * b * nodes` and its imaginary part `nodes` further on. It is overwritten. */
  readonly output: Float32Array;
  /** `slantStackScratch` floats for this thread alone. WebAssembly copies nothing if all arrays share a workspace. */
  readonly scratch?: Float32Array;
  /**
   * The `data` of each side hold this many blocks in turn, and the output has an equal part for each. They share the work
   * that does not depend on the shots, and each gets the bits that it would alone. One by default.
   */
  readonly count?: number;
  /** The columns to write, from the first up to the end; all by default. How they are divided changes no bit. */
  readonly columns?: readonly [first: number, end: number];
}

/**
 * Luo and Xie's angle-filtered correlation, Σ_shots Σ_pairs F(Θ) u(θs) v(θg) at every node, where u(θs) and v(θg) are
 * the local plane waves of the source and adjoint fields, found by slant stacks around the dispersion circle.
 * Neither is conjugated, so Θ = 0 where their wave vectors are opposite.
 */
export function slantStackCorrelation(options: SlantStackOptions): (blocks: SlantStackBlocks) => void {
  const { backend, velocity, frequency, bands, window = DEFAULT_WINDOW, spacing = 0.25 } = options;
  const { grid } = velocity;
  checkModel({ grid, velocity: velocity.data }, "The slant stack's model");
  checkPositive("frequency", frequency, "Hz");
  if (!(spacing >= 0 && spacing <= 0.25)) refuse(`spacing is ${spacing}; give 0 to 0.25 window widths`, { spacing });
  if (bands.length < 1 || bands.length > MOST_BANDS)
    refuse(`bands number ${bands.length}; give 1 to ${MOST_BANDS}`, { bands: bands.length });

  const { within = { columns: [0, grid.nx], rows: [0, grid.nz] } } = options;
  if (!isSpan(within.columns, grid.nx) || !isSpan(within.rows, grid.nz))
    refuse(`region is ${JSON.stringify(within)}; give whole numbers that rise within ${grid.nx} × ${grid.nz} nodes`, {
      within,
    });
  const lattice = createLattice({ velocity, frequency, window }, spacing, within);
  const angles = anglesFor(lattice);
  const directions = new Float32Array(2 * MOST_ANGLES);
  for (let j = 0; j < angles; j++) {
    directions[j] = Math.cos((2 * Math.PI * (j + 0.5)) / angles);
    directions[j + MOST_ANGLES] = Math.sin((2 * Math.PI * (j + 0.5)) / angles);
  }
  const tables = { directions, ...weightsOf(bands, angles) };
  const rows = tables.used.includes(1) ? lattice.map(pack) : [];
  let own: Float32Array | undefined;

  return (blocks) => {
    const { source, adjoint, output, count = 1, columns: [first, end] = [0, grid.nx] } = blocks;
    const { width } = source;
    checkBlocks(blocks, grid, backend.lanes, bands.length);
    const floats = slantStackScratch(grid, width, count);
    if (!blocks.scratch && own?.length !== floats) own = allocate(backend, { floats }).arrays.floats;
    const work = splitScratch(blocks.scratch ?? (own as Float32Array), grid, width, count);
    for (const [name, table] of Object.entries(tables)) work[name as keyof typeof tables].set(table);
    const values = {
      ...grid,
      ...work,
      places: new Int32Array(work.places.buffer, work.places.byteOffset, work.places.length),
      first,
      end,
      width,
      angles,
      bands: bands.length,
      source: source.data,
      adjoint: adjoint.data,
      output,
      blocks: count,
      outputPitch: Math.floor(output.length / count),
      centreCount: 0,
    };
    for (let block = 0; block < count; block++) {
      const part = output.subarray(block * values.outputPitch);
      const [u, v] = [source, adjoint].map(({ data }) => data.subarray(2 * block * width * grid.nx * grid.nz));
      if (tables.wholes.includes(1))
        backend.compile(correlateWhole)({ ...values, source: u, adjoint: v, output: part });
      else
        for (let plane = 0; plane < 2 * bands.length; plane++)
          part.fill(0, (plane * grid.nx + first) * grid.nz, (plane * grid.nx + end) * grid.nz);
    }
    for (const row of rows) {
      work.centres.set(row);
      values.centreCount = row.length / CENTRE.length;
      backend.compile(correlateRow)(values);
    }
  };
}

let latest: { key: string; tables: ReturnType<typeof binWeights> } | undefined;

/** A stage asks for the same bands at every iteration. */
function weightsOf(bands: readonly SlantStackBand[], angles: number): ReturnType<typeof binWeights> {
  const key = JSON.stringify([bands, angles]);
  if (latest?.key !== key) latest = { key, tables: binWeights(bands, angles) };
  return latest.tables;
}

const isSpan = ([first, end]: readonly [number, number], nodes: number): boolean =>
  Number.isInteger(first) && Number.isInteger(end) && first >= 0 && first <= end && end <= nodes;

function refuse(fault: string, fields: Record<string, unknown>): never {
  throw new InputError("bad-slant-stack", `The slant stack's ${fault}.`, fields);
}

/** The keys of a centre are made in the order of `CENTRE`. */
function pack(row: Centre[]): Float32Array {
  const packed = new Float32Array(row.length * CENTRE.length);
  for (const [i, centre] of row.entries()) packed.set(Object.values(centre), i * CENTRE.length);
  return packed;
}

/** N directions repeat a wave at N/k across its path, which must clear the window and the nodes around its centre. */
function anglesFor(lattice: Centre[][]): number {
  let kR = 0;
  for (const row of lattice)
    for (const { wavenumber, radius } of row) kR = Math.max(kR, 2 * Math.PI * wavenumber * radius);
  const angles = ANGLE_MULTIPLE * Math.ceil((1.5 * kR + 4) / ANGLE_MULTIPLE);
  const [wavelengths, most] = [kR / Math.PI, Math.floor((MOST_ANGLES - 4) / 1.5 / Math.PI)];
  if (angles > MOST_ANGLES)
    refuse(`window spans ${wavelengths.toFixed(1)} wavelengths; narrow it to ${most} or fewer`, { wavelengths });
  return angles;
}

/** Kernels check no index, so every length is checked here. */
function checkBlocks(
  { source, adjoint, output, scratch, columns, count = 1 }: SlantStackBlocks,
  grid: Grid,
  lanes: number,
  bands: number,
): void {
  const { nx, nz } = grid;
  const { width } = source;
  if (!sameGrid(source.grid, grid) || !sameGrid(adjoint.grid, grid))
    refuse("wavefields and velocity are on different grids; pad the velocity as the solver does", { grid });
  if (adjoint.width !== width || !(width > 0 && width % lanes === 0))
    refuse(`blocks are ${width} and ${adjoint.width} wide; both need the same multiple of ${lanes}`, { width, lanes });
  if (!(Number.isInteger(count) && count > 0))
    refuse(`count of blocks is ${count}; give a whole number from 1`, { count });
  const needs = [
    ["source block", source.data, 2 * count * width * nx * nz],
    ["adjoint block", adjoint.data, 2 * count * width * nx * nz],
    ["output", output, 2 * count * bands * nx * nz],
    ["scratch", scratch, slantStackScratch(grid, width, count)],
  ] as const;
  for (const [name, array, needed] of needs)
    if (array && array.length < needed)
      refuse(`${name} has ${array.length} numbers; it needs ${needed}`, { length: array.length, needed });
  if (columns && !isSpan(columns, nx))
    refuse(`columns are [${columns}]; give whole numbers that rise from 0 to ${nx}`, { columns });
}
