import type { BackendChoice } from "@ewald/kernel";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { baselineOf, timeBaseline } from "./baselines.ts";
import { measure, workloads } from "./measure.ts";
import { type Baselines, toJson, toTable } from "./report.ts";
import type { Measurement } from "./workload.ts";

function addScale(text: string, scales: number[] = []): number[] {
  const scale = Number(text);
  if (!(scale > 0 && scale < Infinity)) throw new InvalidArgumentError("Give a positive number, such as 0.1, 1 or 10.");
  return [...scales, scale];
}

const command = new Command("npm run bench --")
  .description("Times the solvers and their baselines, each in a process of its own.")
  .addArgument(new Argument("[workloads...]", "all by default").choices(workloads()))
  .addOption(new Option("--backend <names...>", "auto by default").choices(["auto", "native", "wasm"]))
  .option("--scale <factors...>", "sizes against the standard one; 1 by default", addScale)
  .option("--no-baselines", "leave out MUMPS and the stencil loop")
  .option("--json", "print one object of seconds by name")
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
const options = command.opts<{ backend?: BackendChoice[]; scale?: number[]; baselines: boolean; json?: boolean }>();

const measurements: Measurement[] = [];
for (const backend of options.backend ?? (["auto"] as const))
  for (const scale of options.scale ?? [1])
    for (const workload of command.args.length > 0 ? command.args : workloads())
      try {
        if (process.stderr.isTTY) console.error(`Timing ${workload} (${backend}, scale ${scale})`);
        measurements.push(await measure(workload, { backend, scale }));
      } catch (error) {
        console.error(`${(error as Error).message} (${backend}, scale ${scale}), and is left out.`);
        process.exitCode = 1;
      }

const baselines: Baselines = {};
const names = measurements.flatMap(({ seconds, scale }) => (scale === 1 ? Object.keys(seconds) : []));
if (options.baselines)
  for (const name of new Set(names.flatMap((figure) => baselineOf(figure) ?? []))) {
    const seconds = timeBaseline(name, console.error);
    if (seconds) baselines[name] = seconds;
  }

console.log(options.json ? JSON.stringify(toJson(measurements, baselines)) : toTable(measurements, baselines));
