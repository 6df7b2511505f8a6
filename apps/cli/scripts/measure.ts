import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ewald, folderWith } from "../test/command.ts";

/** Adds an event with the process's usage after each iteration's, and at the end. */
const REPORT_USAGE = `if (require("node:worker_threads").isMainThread) {
  const write = process.stdout.write.bind(process.stdout);
  const report = () => write(JSON.stringify({ type: "usage", ...process.resourceUsage() }) + "\\n");
  process.stdout.write = (text, ...rest) => {
    const taken = write(text, ...rest);
    if (String(text).startsWith('{"type":"iteration"')) report();
    return taken;
  };
  process.on("exit", report);
}`;

export interface Measured {
  readonly seconds: number;
  readonly cpuSeconds: number;
  /** The CPU time up to the end of each iteration, from the 0th. */
  readonly cpuByIteration: readonly number[];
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
  const usages = events.filter(({ type }) => type === "usage");
  const cpu = usages.map(({ userCPUTime, systemCPUTime }) => (userCPUTime + systemCPUTime) / 1e6);
  const seconds = (performance.now() - began) / 1000;
  return {
    seconds,
    cpuSeconds: cpu[cpu.length - 1],
    cpuByIteration: cpu.slice(0, -1),
    bytes: 1024 * usages.at(-1).maxRSS,
    events,
  };
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeading(...cells: string[]): void {
  printRow(...cells);
  printRow(...cells.map(() => "---"));
}
