import { InputError } from "@ewald/grid";
import type { ExtendedImage } from "./extended-image.ts";
import { type AngleSampling, angleGather, type ImageGather, offsetGather } from "./gathers.ts";

export interface GatherWindow extends AngleSampling {
  /** Where to take gathers, in metres. By default at 15 places across the image. */
  readonly positions?: readonly number[];
  /** The least and greatest depth in metres. By default all. */
  readonly depths?: readonly [number, number];
}

/** Both run from 0 to 1 and rise as the velocity improves. Compare models on the same data, band and offsets. */
export interface GatherQuality {
  /** The offset gathers' energy weighted by exp(−(4h/H)²), with H the largest subsurface offset, over their whole energy. */
  readonly focus: number;
  /** Σ_z (Σ_γ A)² / Σ_z (Σ_γ |A|)² of the angle gathers: 1 if all angles agree in sign, however their amplitudes vary. */
  readonly flatness: number;
}

/** How well a migration's velocity focuses and flattens its gathers. It needs no true model. */
export function assessGathers(image: ExtendedImage, window: GatherWindow = {}): GatherQuality {
  const { grid, lags } = image;
  if (lags === 0)
    throw new InputError(
      "no-gathers",
      "The image has no subsurface offsets to assess. Give a subsurfaceOffset above 0.",
    );
  const across = (_: unknown, i: number): number => grid.x0 + ((i + 1) * (grid.nx - 1) * grid.dx) / 16;
  const { positions = Array.from({ length: 15 }, across), depths: [top, bottom] = [-Infinity, Infinity] } = window;
  const rows = ({ traces, depth, data }: ImageGather): number[][] =>
    Array.from({ length: depth.count }, (_, j) => j)
      .filter((j) => depth.start + j * depth.step >= top && depth.start + j * depth.step <= bottom)
      .map((j) => Array.from({ length: traces.count }, (_, i) => data[i * depth.count + j]));
  const sum = (row: number[], of: (value: number, i: number) => number): number =>
    row.reduce((total, value, i) => total + of(value, i), 0);

  const totals = { near: 0, energy: 0, stacked: 0, aligned: 0 };
  for (const x of positions) {
    for (const row of rows(offsetGather(image, x))) {
      totals.near += sum(row, (value, i) => value * value * Math.exp(-((4 * (i / lags - 1)) ** 2)));
      totals.energy += sum(row, (value) => value * value);
    }
    for (const row of rows(angleGather(image, x, window))) {
      totals.stacked += sum(row, (value) => value) ** 2;
      totals.aligned += sum(row, Math.abs) ** 2;
    }
  }
  return { focus: totals.near / totals.energy || 0, flatness: totals.stacked / totals.aligned || 0 };
}
