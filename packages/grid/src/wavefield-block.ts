import type { Grid } from "./grid.ts";

/**
 * The complex wavefields of several shots at one frequency, with shots along the vector lanes. Shot `s` at node `i`
 * has its real part at `data[2 * width * i + s]` and its imaginary part `width` further on.
 */
export interface WavefieldBlock {
  readonly grid: Grid;
  /** A multiple of the back end's lanes. Places beyond the last shot hold zeros. */
  readonly width: number;
  readonly data: Float32Array;
}
