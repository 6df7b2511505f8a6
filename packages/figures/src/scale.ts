import { max, range, ticks } from "d3-array";
import { textWidth } from "./markup.ts";
import type { Range } from "./panel.ts";

/** An axis. Its domain runs from left to right, or from top to bottom. */
export interface Scale {
  readonly label: string;
  readonly domain: Range;
  readonly log?: boolean;
  /** Whether only whole numbers make sense, as for iterations. */
  readonly whole?: boolean;
}

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** The map from values to pixels along an axis of `length` pixels. */
export function positions({ domain, log }: Scale, length: number): (value: number) => number {
  const warp = log ? Math.log : Number;
  const [from, to] = domain.map(warp);
  return (value) => (length * (warp(value) - from)) / (to - from);
}

/** Powers of ten; over few decades also 2 and 5 times them, and over less than one, even steps. */
function logTicks(low: number, high: number, count: number): number[] {
  const [from, to] = [Math.log10(low), Math.log10(high)];
  if (to - from < 1) return ticks(low, high, count);
  const few = 3 * (to - from) <= count + 3;
  const decades = few ? range(Math.floor(from), to + 1) : ticks(from, to, count);
  const factors = few ? [1, 2, 5] : [1];
  return decades
    .filter(Number.isInteger)
    .flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`)))
    .filter((value) => value >= low && value <= high);
}

/** About `count` round values, all written in the same style. */
export function ticksOf({ domain, log, whole }: Scale, count: number): Tick[] {
  const [low, high] = [Math.min(...domain), Math.max(...domain)];
  const values = (log ? logTicks : ticks)(low, high, count).filter((value) => !whole || Number.isInteger(value));
  const largest = max(values, Math.abs) ?? 0;
  const exponents = largest >= 1e7 || (log ? values[0] : largest) < 1e-3;
  return values.map((value) => {
    const tidy = Number(value.toPrecision(12));
    const label = exponents && tidy !== 0 ? tidy.toExponential().replace("+", "") : String(tidy);
    return { value, label: label.replaceAll("-", "−") };
  });
}

export const widestLabel = (list: readonly Tick[]): number => max(list, ({ label }) => textWidth(label)) ?? 0;

/** Ticks that have room on an axis of `length` pixels. */
export function fittedTicks(scale: Scale, length: number, direction: "across" | "down"): Tick[] {
  const spacing = direction === "across" ? 80 : 44;
  for (let count = Math.min(Math.max(Math.round(length / spacing), 3), 8); ; count--) {
    const list = ticksOf(scale, count);
    const room = direction === "across" ? widestLabel(list) + 12 : 16;
    if (count === 1 || list.length * room <= length) return list;
  }
}
