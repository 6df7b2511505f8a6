// Runs one workload and sends the result to the parent, so that the peak memory is that workload's alone.
import { loadBackend } from "@ewald/kernel";
import type { Measurement, Settings, Workload } from "./workload.ts";

const { workload, backend: choice, scale }: Settings & { workload: string } = JSON.parse(process.argv[2]);
const backend = (await loadBackend(choice)).name;
const { default: run }: { default: Workload } = await import(`./workloads/${workload}.ts`);
const seconds = await run({ backend, scale });
const result: Measurement = { workload, backend, scale, seconds, peakBytes: process.resourceUsage().maxRSS * 1024 };
process.send?.(result, () => process.exit());
