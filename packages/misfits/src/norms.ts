/**
 * A penalty on a residual's square r². With a `threshold` δ it is pseudo-Huber, 2δ²(√(1 + r²/δ²) − 1): r² for small
 * residuals, and growing as |r| beyond δ. Without one it is r². One class for both lets V8 inline it in a loop.
 */
export class Norm {
  private readonly scale: number;

  constructor(threshold = 0) {
    this.scale = threshold * threshold;
  }

  value(square: number): number {
    return this.scale > 0 ? (2 * square) / (Math.sqrt(1 + square / this.scale) + 1) : square;
  }

  /** The derivative with respect to r². */
  slope(square: number): number {
    return this.scale > 0 ? 1 / Math.sqrt(1 + square / this.scale) : 1;
  }
}
