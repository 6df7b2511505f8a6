import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

export interface Run {
  /** From start-up to the report. */
  readonly seconds: number;
  /** A plain iteration, of one misfit and its gradient. */
  readonly iteration: number;
  /** Of all its threads. */
  readonly cpuSeconds: number;
  readonly peakBytes: number;
  /** Of the model that the run wrote. */
  readonly digest: string;
}

const REPORT_USAGE = `import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => console.log(JSON.stringify({ usage: process.resourceUsage() })));`;

/**
 * The median of the `seconds` of a stage's iterations, from the 0th. The first looks for the length of a step and the last
 * needs no gradient, so they are left out. The quickest may have put its gradient off to the next.
 */
export function plainIteration(seconds: readonly number[]): number {
  const plain = seconds.slice(2, -1).sort((a, b) => a - b);
  return plain[plain.length >> 1] ?? Number.NaN;
}

/** Times `ewald invert` of a built checkout on a job, in a new folder inside `scratch`. */
export async function timeRun(checkout: string, job: object, workers: number, scratch: string): Promise<Run> {
  const folder = mkdtempSync(join(scratch, "run-"));
  writeFileSync(join(folder, "job.json"), JSON.stringify(job));
  const node = ["--import", `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`];
  const ewald = [join(checkout, "apps/cli/dist/ewald.js"), "invert", "job.json", "--out", "out", "--json"];
  const began = performance.now();
  const child = spawn(process.execPath, [...node, ...ewald, "--workers", `${workers}`], { cwd: folder });
  let said = "";
  child.stderr.on("data", (chunk) => {
    said += chunk;
  });
  let last = began;
  const iterations: number[] = [];
  let usage: NodeJS.ResourceUsage | undefined;
  createInterface(child.stdout).on("line", (line) => {
    const event = JSON.parse(line);
    usage = event.usage ?? usage;
    if (event.type !== "iteration") return;
    iterations.push((performance.now() - last) / 1000);
    last = performance.now();
  });
  const [status, signal] = await once(child, "close");
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0 || !usage)
    throw new Error(`ewald of ${checkout} ended with ${signal ?? `status ${status}`}. ${said}`);
  const hash = createHash("sha256");
  for (const name of readdirSync(join(folder, "out")).sort())
    if (name.startsWith("velocity.rsf")) hash.update(readFileSync(join(folder, "out", name)));
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return {
    seconds,
    iteration: plainIteration(iterations),
    cpuSeconds,
    peakBytes: 1024 * usage.maxRSS,
    digest: hash.digest("hex"),
  };
}
