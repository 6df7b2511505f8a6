import { totalmem } from "node:os";
import { setFlagsFromString } from "node:v8";
import type { ClusterExecutor } from "@ewald/cluster";
import type { Executor } from "@ewald/executor";
import { threadExecutor } from "@ewald/executor/node";
import { InputError } from "@ewald/grid";
import { type BackendChoice, loadBackend } from "@ewald/kernel";
import { type Command, InvalidArgumentError, Option } from "commander";
import { addClusterFlags, type ClusterFlags, clusterOptions, threadModule } from "./cluster.ts";
import { parseSeconds } from "./flags/seconds.ts";
import { workersOption } from "./flags/workers.ts";
import { guarded } from "./interrupt.ts";
import { addOutputFlags, createOutput, type Output, type OutputFlags } from "./terminal/output.ts";

export interface SessionFlags extends OutputFlags, ClusterFlags {
  readonly workers: number;
  readonly wait?: number;
  readonly backend: BackendChoice;
  readonly maxMemory?: number;
}

/** Where the work is done. It spreads into the options of the libraries. */
export interface Machine {
  readonly executor: Executor;
  readonly backend: BackendChoice;
  readonly maxMemory: number;
}

/** What a command that computes is given. */
export interface Session extends Output {
  readonly machine: Machine;
  /** The kernels that `machine.backend` comes to here. */
  readonly kernels: string;
}

/** The rest is for the system, the traces in hand and what the estimates leave out. */
const SHARE_OF_MEMORY = 0.75;

function parseSize(text: string): number {
  const [, amount, prefix, binary] = /^(\d*\.?\d+(?:e\d+)?)\s*(?:([kmgt])(i?))?b?$/i.exec(text.trim()) ?? [];
  const bytes = Number(amount) * (prefix ? (binary ? 1024 : 1000) ** (1 + "kmgt".indexOf(prefix.toLowerCase())) : 1);
  // A bare "8" could be meant as gigabytes or as megabytes, and is not meant as bytes.
  if (bytes >= (prefix ? 1 : 1e6)) return Math.round(bytes);
  throw new InvalidArgumentError("Give a size with its unit, such as 500MB or 8GB.");
}

export function addSessionFlags(command: Command): Command {
  command
    .optionsGroup("Machine:")
    .addOption(workersOption())
    .addOption(new Option("--backend <name>", "the kernels").choices(["auto", "native", "wasm"]).default("auto"))
    .option("--max-memory <size>", "such as 8GB (default: three quarters of the machine's)", parseSize);
  addClusterFlags(command, "compute on the workers of this server, and not here").option(
    "--wait <seconds>",
    "how long to go without a worker or the server (default: 30)",
    parseSeconds,
  );
  return addOutputFlags(command);
}

/** Runs `work` with the workers that the flags ask for, and stops them afterwards. */
export async function withSession(flags: SessionFlags, work: (session: Session) => Promise<void>): Promise<void> {
  // The heap is small beside the arrays that a run goes through, and V8 would collect all of it several times a second.
  // This holds it to the greatest growth that it would ever choose for itself.
  setFlagsFromString("--heap-growing-percent=300");
  const output = createOutput(flags);
  const { backend, workers, redis, wait } = flags;
  const { name: kernels } = await loadBackend(backend, output.warn).catch((error: Error) => {
    throw new InputError("no-backend", error.message);
  });
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  const { maxMemory = Math.floor(SHARE_OF_MEMORY * memory) } = flags;
  const executor = redis
    ? await (await import("@ewald/cluster")).clusterExecutor({
        ...clusterOptions(redis, flags, output),
        waitSeconds: wait,
      })
    : threadExecutor({ worker: threadModule, workers });
  const run = (): Promise<void> => work({ ...output, kernels, machine: { executor, backend, maxMemory } });
  try {
    // Threads end with the process; keys in Redis do not.
    await (redis ? guarded(executor.close, run) : run());
    if (flags.json && "statistics" in executor)
      output.say("", { type: "cluster", tasks: (executor as ClusterExecutor).statistics() });
  } finally {
    await executor.close();
  }
}
