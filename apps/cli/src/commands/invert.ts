import { parse } from "node:path";
import type { Command } from "commander";
import { addJobFlags, inversionFlags } from "../flags/job-flags.ts";
import { parseSeconds } from "../flags/seconds.ts";
import { announceReport } from "../report/page.ts";
import { type RunOptions, runJob } from "../run/run-job.ts";
import { addSessionFlags, type SessionFlags, withSession } from "../session.ts";

export function define(command: Command): void {
  command
    .description("invert recorded shots for a model; the same command resumes")
    .option("--out <folder>", "the run folder (default: ewald-run, or ewald-NAME for NAME.yaml)")
    .option(
      "--checkpoint-every <seconds>",
      "0 saves each iteration (default: 5, or longer for large models)",
      parseSeconds,
    );
  const jobOf = addJobFlags(command, inversionFlags);
  addSessionFlags(command).action((path: string | undefined, flags: SessionFlags & RunOptions & { out?: string }) => {
    const job = jobOf();
    const folder = flags.out || `ewald-${path ? parse(path).name : "run"}`;
    return withSession(flags, async (session) => {
      const { checkpointEvery } = flags;
      const { summary, skipped, cycleSkipped } = await runJob(job, folder, session, { checkpointEvery });
      announceReport(session, folder, [summary], { skipped, cycleSkipped });
    });
  });
}
