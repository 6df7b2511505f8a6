/** A uniform top layer over rock whose velocity grows linearly with depth. */
export interface Profile {
  /** In m/s and metres. */
  readonly top: number;
  readonly thickness: number;
  /** The velocity just under the layer, and its growth in m/s per metre. */
  readonly below: number;
  readonly gradient: number;
}

export interface Arrival {
  readonly offset: number;
  readonly time: number;
}

const RAYS = 40;
const FASTEST = 7000;

/** First arrivals, as the least of τ(p) + p·x over the direct wave and a fan of diving rays. */
export function traveltimes({ top, thickness, below, gradient }: Profile, offsets: readonly number[]): Float64Array {
  const times = Float64Array.from(offsets, (offset) => offset / top);
  for (let ray = 0; ray < RAYS; ray++) {
    const p = 1 / (below * (Math.max(below, FASTEST) / below) ** ((ray / (RAYS - 1)) ** 1.5));
    const cosine = Math.sqrt(Math.max(0, 1 - (p * below) ** 2));
    const tau =
      2 * thickness * Math.sqrt(Math.max(0, 1 / top ** 2 - p * p)) + (2 / gradient) * (Math.atanh(cosine) - cosine);
    for (let i = 0; i < times.length; i++) times[i] = Math.min(times[i], tau + p * offsets[i]);
  }
  return times;
}

/** The sum of absolute residuals, once the wavelet's unknown delay is taken out as their median. */
function mismatch(profile: Profile, offsets: readonly number[], arrivals: readonly Arrival[]): number {
  const residuals = traveltimes(profile, offsets)
    .map((time, i) => arrivals[i].time - time)
    .sort();
  const delay = residuals[residuals.length >> 1];
  return residuals.reduce((sum, residual) => sum + Math.abs(residual - delay), 0);
}

/**
 * The profile whose first arrivals best fit those given, by a lattice search that closes in on its best point. A thick
 * layer or a jump can mimic a gradient, so each must earn its place by a better fit.
 */
export function fitProfile(arrivals: readonly Arrival[]): Profile {
  const offsets = arrivals.map(({ offset }) => offset);
  const farthest = Math.max(...offsets);
  const span = Math.abs(arrivals[arrivals.length - 1].time - arrivals[0].time);
  const profileAt = ([a, b, c, d]: number[]): Profile => {
    const top = 250 * 24 ** a;
    return {
      top,
      thickness: (b * b * farthest) / 4,
      below: top * 2.5 ** (c * c),
      gradient: ((0.2 * top) / farthest) * 200 ** d,
    };
  };
  const cost = (point: number[]): number =>
    mismatch(profileAt(point), offsets, arrivals) / arrivals.length + 0.004 * span * (point[1] + point[2]);

  let best = { point: [0.5, 0.5, 0.5, 0.5], cost: Number.POSITIVE_INFINITY };
  const search = (side: number, width: number): void => {
    const centre = best.point;
    for (let index = 0; index < side ** 4; index++) {
      const point = centre.map(
        (middle, axis) => middle + width * ((Math.floor(index / side ** axis) % side) / (side - 1) - 0.5),
      );
      if (point.some((value) => value < 0 || value > 1)) continue;
      const value = cost(point);
      if (value < best.cost) best = { point, cost: value };
    }
  };
  search(11, 1);
  for (let width = 0.5; width > 0.004; width *= 0.8) search(5, width);
  return profileAt(best.point);
}
