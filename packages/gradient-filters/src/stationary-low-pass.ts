import type { Grid } from "@ewald/grid";
import { type Backend, defineKernel } from "@ewald/kernel";
import { padded } from "./columns.ts";
import { quarterCosine } from "./cosine.ts";
import { matrixProduct } from "./matrix-product.ts";
import { WavenumberAxis } from "./wavenumber-axis.ts";

/** total += w(|K|) spectrum, where w falls as cos² from 1 at |K| = `pass` to 0 at `pass` + 1. */
const addPassed = defineKernel(
  "addPassed",
  {
    rows: "int",
    columns: "int",
    stride: "int",
    stepX: "float",
    stepZ: "float",
    pass: "float",
    spectrum: "floats",
    total: "floats",
  },
  (k, { rows, columns, stride, stepX, stepZ, pass, spectrum, total }) => {
    const laneSteps = k.vector((lane) => Math.floor(lane / 2) + 0.5);
    k.loop(0, rows, 1, (row) => {
      const kx = row.div(2).toFloat().add(0.5).mul(stepX);
      k.loop(0, columns, k.lanes, (column) => {
        const kz = laneSteps.add(column.div(2).toFloat()).mul(stepZ);
        const root = quarterCosine(kz.mul(kz).add(kx.mul(kx)).sqrt().sub(pass));
        const at = row.mul(stride).add(column);
        total.store(at, root.mul(root).mul(spectrum.load(at)).add(total.load(at)));
      });
    });
  },
);

/** The rows of the grid, from `top` up to `bottom`, outside which a field is zero or is not wanted. `top` is a whole number of vectors. */
export interface Rows {
  readonly top: number;
  readonly bottom: number;
}

type Work = Record<keyof StationaryLowPass["layout"], Float32Array>;

/**
 * Circular low-pass filters with cutoffs in a given range, whose results are summed in the wavenumber domain.
 * The transforms are matrix products that stop at the last wavenumber kept. Fields have padded columns.
 */
export class StationaryLowPass {
  /** The work arrays that the methods take. */
  readonly layout: Readonly<Record<"basisX" | "basisZ" | "transposedZ" | "half" | "spectrum" | "total", number>>;
  private readonly x: WavenumberAxis;
  private readonly z: WavenumberAxis;
  /** The largest cutoff in the total. */
  private widest = 0;

  /** Cutoffs are in rad/m. A filter falls from 1 to 0 between 1 − `edge` and 1 + `edge` times its cutoff. */
  constructor(
    private readonly backend: Backend,
    private readonly grid: Grid,
    [smallest, largest]: readonly [number, number],
    private readonly edge: number,
  ) {
    // The second null of the envelope of the widest impulse response; what lies beyond is under 10⁻³ of its peak.
    const padding = (5 * Math.PI) / (2 * edge * smallest);
    this.x = new WavenumberAxis(grid.nx, grid.dx, padding, (1 + edge) * largest);
    this.z = new WavenumberAxis(grid.nz, grid.dz, padding, (1 + edge) * largest);
    const spectrum = this.x.terms * padded(this.z.terms);
    this.layout = {
      basisX: this.x.terms * padded(grid.nx),
      basisZ: this.z.terms * padded(grid.nz),
      transposedZ: grid.nz * padded(this.z.terms),
      half: this.x.terms * padded(grid.nz),
      spectrum,
      total: spectrum,
    };
  }

  /** Readies work arrays of unknown content. */
  prepare(work: Work): void {
    this.x.writeBasis(work.basisX);
    this.z.writeBasis(work.basisZ);
    this.z.writeTransposed(work.basisZ, work.transposedZ);
    work.total.fill(0);
    this.widest = 0;
  }

  /** Adds the field, filtered at `cutoff`, to the total. */
  add(work: Work, field: Float32Array, cutoff: number, { top, bottom }: Rows): void {
    const { backend, grid, edge, x, z } = this;
    const { basisX, transposedZ, half, spectrum, total } = work;
    const product = backend.compile(matrixProduct);
    const [rows, columns] = this.termsFor(cutoff);
    const [depth, stride] = [padded(grid.nz), padded(z.terms)];
    product({
      rows,
      inner: grid.nx,
      columns: bottom - top,
      a: basisX,
      aRow: padded(grid.nx),
      aInner: 1,
      b: field.subarray(top),
      bRow: depth,
      c: half,
      cRow: depth,
    });
    product({
      rows,
      inner: bottom - top,
      columns,
      a: half,
      aRow: depth,
      aInner: 1,
      b: transposedZ.subarray(top * stride),
      bRow: stride,
      c: spectrum,
      cRow: stride,
    });
    const fall = 2 * edge * cutoff;
    backend.compile(addPassed)({
      rows,
      columns,
      stride,
      stepX: x.step / fall,
      stepZ: z.step / fall,
      pass: (1 - edge) / (2 * edge),
      spectrum,
      total,
    });
    this.widest = Math.max(this.widest, cutoff);
  }

  /** Writes the total to the field, and starts a new one. */
  take(work: Work, field: Float32Array, { top, bottom }: Rows): void {
    const { backend, grid } = this;
    const { basisX, basisZ, half, total } = work;
    const product = backend.compile(matrixProduct);
    const [termsX, termsZ] = this.termsFor(this.widest);
    const [depth, stride, columns] = [padded(grid.nz), padded(this.z.terms), bottom - top];
    product({
      rows: termsX,
      inner: termsZ,
      columns,
      a: total,
      aRow: stride,
      aInner: 1,
      b: basisZ.subarray(top),
      bRow: depth,
      c: half,
      cRow: depth,
    });
    product({
      rows: grid.nx,
      inner: termsX,
      columns,
      a: basisX,
      aRow: 1,
      aInner: padded(grid.nx),
      b: half,
      bRow: depth,
      c: field.subarray(top),
      cRow: depth,
    });
    total.fill(0, 0, termsX * stride);
    this.widest = 0;
  }

  private termsFor(cutoff: number): number[] {
    return [this.x, this.z].map((axis) => axis.termsBelow((1 + this.edge) * cutoff));
  }
}
