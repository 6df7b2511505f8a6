import { InputError } from "@ewald/grid";

export function checkPositive(option: string, value: number, unit: string): void {
  if (!(value > 0 && Number.isFinite(value)))
    throw new InputError(
      "bad-slant-stack",
      `The slant stack's ${option} is ${value}; it must be a positive number of ${unit}.`,
      { option, value },
    );
}
