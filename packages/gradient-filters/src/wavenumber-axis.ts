import { padded } from "./columns.ts";

/**
 * The low end of the Fourier transform of an axis that is padded with zeros. Terms 2j and 2j + 1 are the cosine and
 * the sine of wavenumber (j + ½) `step`; the half step leaves no special case at zero or at the Nyquist wavenumber.
 * Padding only makes the step finer, so a narrow filter costs little however far it reaches.
 */
export class WavenumberAxis {
  /** In rad/m. */
  readonly step: number;
  /** The terms up to the largest wavenumber. */
  readonly terms: number;
  /** The nodes and their padding. */
  private readonly period: number;

  /** `padding` is in metres and `largest` in rad/m. */
  constructor(
    private readonly nodes: number,
    spacing: number,
    padding: number,
    largest: number,
  ) {
    this.period = 2 * Math.ceil((nodes + padding / spacing) / 2);
    this.step = (2 * Math.PI) / (this.period * spacing);
    this.terms = this.termsBelow(largest);
  }

  termsBelow(wavenumber: number): number {
    return Math.min(this.period, 2 * Math.ceil(wavenumber / this.step));
  }

  /** Writes the orthonormal basis, one term to a padded row. */
  writeBasis(basis: Float32Array): void {
    const { nodes, period, terms } = this;
    const stride = padded(nodes);
    for (let term = 0; term < terms; term += 2) {
      const turn = (Math.PI * (term + 1)) / period;
      const [turnCos, turnSin] = [Math.cos(turn), Math.sin(turn)];
      let cos = Math.sqrt(2 / period);
      let sin = 0;
      for (let i = term * stride, end = i + nodes; i < end; i++) {
        basis[i] = cos;
        basis[i + stride] = sin;
        const next = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = next;
      }
    }
  }

  /** Writes the same basis with one node to a padded row. */
  writeTransposed(basis: Float32Array, transposed: Float32Array): void {
    const { nodes, terms } = this;
    const [from, to] = [padded(nodes), padded(terms)];
    for (let node = 0; node < nodes; node++)
      for (let term = 0; term < terms; term++) transposed[node * to + term] = basis[term * from + node];
  }
}
