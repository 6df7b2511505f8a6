import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Measurement, Settings } from "./workload.ts";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const workloads = (): string[] =>
  readdirSync(here("workloads"))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.slice(0, -3))
    .sort();

/** Runs a workload in a process of its own, whose output goes to standard error. */
export async function measure(workload: string, settings: Settings): Promise<Measurement> {
  const child = fork(here("child.ts"), [JSON.stringify({ workload, ...settings })], {
    execArgv: ["--import", import.meta.resolve("tsx")],
    env: { ...process.env, TSX_TSCONFIG_PATH: here("../../../tsconfig.test.json") },
    stdio: ["ignore", 2, 2, "ipc"],
  });
  let result: Measurement | undefined;
  child.on("message", (message: Measurement) => {
    result = message;
  });
  const [status, signal] = await once(child, "close");
  if (!result) throw new Error(`${workload} ended with ${signal ?? `status ${status}`}`);
  return result;
}
