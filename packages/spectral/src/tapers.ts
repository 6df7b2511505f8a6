/** Zero up to the first corner, one from the second to the third, zero from the fourth. */
export type Corners = readonly [number, number, number, number];

function linearRamp(x: number, from: number, to: number): number {
  return x >= to ? 1 : x <= from ? 0 : (x - from) / (to - from);
}

function smooth(fraction: number): number {
  if (fraction === 0 || fraction === 1) return fraction;
  return Math.sin((Math.PI / 2) * fraction) ** 2;
}

/** Rises as half a cosine from zero at `from` to one at `to`; a step where they are equal. */
export function cosineRamp(x: number, from: number, to: number): number {
  return smooth(linearRamp(x, from, to));
}

/** A window with straight flanks. An infinite pair of corners leaves that side open. */
export function trapezoid(x: number, corners: Corners): number {
  return Math.min(linearRamp(x, corners[0], corners[1]), linearRamp(-x, -corners[3], -corners[2]));
}

/** Like `trapezoid`, with flanks of half a cosine. */
export function cosineTaper(x: number, corners: Corners): number {
  return smooth(trapezoid(x, corners));
}

/** A window whose two cosine flanks together take `fraction` of its length: 0 is a box and 1 is Hann's window. */
export function tukey(length: number, fraction: number): Float64Array {
  if (!(fraction >= 0 && fraction <= 1))
    throw new RangeError(`A Tukey window's fraction is ${fraction}; it must lie between 0 and 1.`);
  const [last, flank] = [length - 1, ((length - 1) * fraction) / 2];
  return Float64Array.from({ length }, (_, i) => cosineTaper(i, [0, flank, last - flank, last]));
}
