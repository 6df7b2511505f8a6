import { InputError } from "@ewald/grid";
import type { Range } from "./panel.ts";

export function refuse(key: string, value: unknown, need: string): never {
  throw new InputError("bad-figure", `The figure's ${key} is ${value}; it must be ${need}.`, { key, value });
}

export function checkRange(key: string, range: Range | undefined, floor = -Infinity): void {
  if (range && !(floor < range[0] && range[0] < range[1] && range[1] < Infinity))
    refuse(key, range, `two rising finite numbers${floor > -Infinity ? ` above ${floor}` : ""}`);
}

export function checkPositive(key: string, value: number | undefined): void {
  if (value !== undefined && !(value > 0 && value < Infinity)) refuse(key, value, "a positive number");
}
