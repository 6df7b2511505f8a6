import { availableParallelism } from "node:os";
import { InvalidArgumentError, Option } from "commander";

const MOST_WORKERS = 1024;

function parseWorkers(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_WORKERS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_WORKERS}.`);
}

export function workersOption(): Option {
  return new Option("--workers <n>", "how many threads compute here")
    .argParser(parseWorkers)
    .default(availableParallelism(), "one for each core");
}
