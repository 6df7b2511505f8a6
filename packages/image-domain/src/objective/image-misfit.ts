import { cosineRamp } from "@ewald/spectral";
import type { ImagingPlan } from "../plan-imaging.ts";
import type { ImageDomainOptions } from "./stage.ts";

export interface ImageMisfit {
  readonly value: number;
  /** By each sample of the image. */
  derivative(): Float32Array;
}

/** The penalty on the energy at each lag. */
function penalties({ penalty, focusWidth }: ImageDomainOptions, { grid, lags, wavelength }: ImagingPlan): number[] {
  const width = (focusWidth ?? wavelength / 4) / grid.dx;
  const rule = {
    none: () => 1,
    offset: (lag: number) => (lag / lags) ** 2,
    focus: (lag: number) => lag ** 2 / (lag ** 2 + width ** 2),
  }[penalty];
  return Array.from({ length: 2 * lags + 1 }, (_, index) => rule(index - lags));
}

/**
 * Σ p(h)·(B I)², over Σ (B I)² if the stage normalises. B weights by depth, and with `reflectorsBelow` first takes the
 * difference from the sample above, which rejects the smooth correlations along wavepaths.
 */
export function imageMisfit(stage: ImageDomainOptions, plan: ImagingPlan): (image: Float32Array) => ImageMisfit {
  const { reflectorsBelow: top, depthPower, normalize } = stage;
  const { nx, nz, dz, z0 } = plan.grid;
  const byLag = penalties(stage, plan);
  const above = top === undefined ? 0 : 1;
  const gains = Float64Array.from({ length: nz }, (_, iz) => {
    const fade = top === undefined ? 1 : iz && cosineRamp(z0 + iz * dz, top, top + plan.wavelength);
    return fade * ((iz + 1) / nz) ** depthPower;
  });
  const weighted = (image: Float32Array, at: number, iz: number): number =>
    gains[iz] * (image[at] - (iz ? above * image[at - 1] : 0));

  return (image) => {
    let [penalised, whole] = [0, 0];
    for (let column = 0; column < byLag.length * nx; column++) {
      let energy = 0;
      for (let iz = 0; iz < nz; iz++) energy += weighted(image, column * nz + iz, iz) ** 2;
      penalised += byLag[Math.floor(column / nx)] * energy;
      whole += energy;
    }
    const divisor = normalize ? whole || 1 : 1;
    const value = penalised / divisor;
    const derivative = (): Float32Array => {
      const slopes = new Float32Array(image.length);
      for (let column = 0; column < byLag.length * nx; column++) {
        const factor = (2 * (byLag[Math.floor(column / nx)] - (normalize ? value : 0))) / divisor;
        for (let iz = 0, at = column * nz; iz < nz; iz++, at++) {
          const slope = factor * gains[iz] * weighted(image, at, iz);
          slopes[at] += slope;
          if (iz) slopes[at - 1] -= above * slope;
        }
      }
      return slopes;
    };
    return { value, derivative };
  };
}
