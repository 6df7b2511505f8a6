import { InvalidArgumentError } from "commander";

export function parseSeconds(text: string): number {
  if (text.trim() && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds.");
}
