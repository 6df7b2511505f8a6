import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ewald, folderWith } from "../test/command.ts";

const REPORT_USAGE = `if (require("node:worker_threads").isMainThread)
  process.on("exit", () => console.log(JSON.stringify({ type: "usage", ...process.resourceUsage() })));`;

export interface Measured {
  readonly seconds: number;
  readonly cpuSeconds: number;
  /** The peak resident memory. */
  readonly bytes: number;
  readonly events: Record<string, unknown>[];
}

/** Runs `ewald invert` on a job, from start-up to the report. */
export async function measure(job: object, flags = ""): Promise<Measured> {
  const folder = folderWith({ "usage.cjs": REPORT_USAGE });
  writeFileSync(join(folder, "job.json"), JSON.stringify(job));
  const began = performance.now();
  const env = { NODE_OPTIONS: "--require ./usage.cjs" };
  const events = (await ewald(folder, `invert job.json --json ${flags}`, { env, timeout: 0 })).events();
  const { userCPUTime, systemCPUTime, maxRSS } = events.at(-1);
  const seconds = (performance.now() - began) / 1000;
  return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, bytes: 1024 * maxRSS, events };
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeading(...cells: string[]): void {
  printRow(...cells);
  printRow(...cells.map(() => "---"));
}
