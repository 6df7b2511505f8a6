import { existsSync, rmSync } from "node:fs";
import { join, sep } from "node:path";
import { writeAtomic } from "@ewald/formats/node";
import { isInputError } from "@ewald/grid";
import { assessFit, type Setting } from "@ewald/inversion";
import { version } from "../../package.json";
import { loadInputs } from "../inputs/load-inputs.ts";
import { guarded } from "../interrupt.ts";
import { printJob, relativeJob } from "../job/print.ts";
import { checkPlanning, resolveJob } from "../job/resolve.ts";
import type { Job } from "../job/schema.ts";
import { REPORT, writeReport } from "../report/page.ts";
import { runReport } from "../report/run-report.ts";
import type { Session } from "../session.ts";
import type { Progress } from "./checkpoint-file.ts";
import { estimate } from "./estimate.ts";
import { fingerprints } from "./fingerprints.ts";
import { followInversion, type Outcome } from "./follow.ts";
import { holdFolder } from "./hold-folder.ts";
import { keepProgress, readProgress, writeHistory } from "./keep-progress.ts";
import { checkInputs, jobToResume, RECORD, type RunRecord, readRecord, type Verdict, writeRecord } from "./record.ts";
import { writeModel } from "./write-model.ts";

export interface RunOptions {
  /** Seconds between checkpoints. */
  readonly checkpointEvery?: number;
  /** Heads each line of progress, where there are several runs. */
  readonly name?: string;
}

export interface Run extends Outcome, Verdict {
  readonly setting: Setting;
}

interface Opened {
  readonly record: RunRecord;
  readonly setting: Setting;
  readonly warnings: readonly string[];
}

const engineOf = ({ kernels }: Session): string => `Ewald ${version} with ${kernels} kernels`;

async function begin(request: Job, session: Session): Promise<Opened> {
  const inputs = loadInputs(request, session);
  const { job, setting, notes } = await resolveJob(request, inputs, session);
  for (const note of notes) session.say(note);
  const record = { request, job, notes, inputs: fingerprints(setting, inputs.recorded), engine: engineOf(session) };
  return { record, setting, warnings: inputs.warnings };
}

function reopen(request: Job, folder: string, record: RunRecord, session: Session): Opened {
  const job = jobToResume(folder, record, request);
  const inputs = loadInputs(job, session);
  const setting = inputs.setting as Setting;
  checkInputs(folder, record, fingerprints(setting, inputs.recorded));
  if (!record.verdict && record.engine !== engineOf(session))
    session.warn(`This run was begun by ${record.engine}. It goes on, but will round differently from here.`);
  return { record: { ...record, job }, setting, warnings: inputs.warnings };
}

async function iterate(
  { record, setting }: Opened,
  folder: string,
  progress: Progress | undefined,
  session: Session,
  { checkpointEvery, name }: RunOptions,
): Promise<Outcome> {
  const { plan } = record.job;
  const { onStep, save } = keepProgress(folder, plan, checkpointEvery);
  const stop = (signal: string): void => {
    try {
      save();
    } finally {
      session.warn(`Stopped by ${signal}. Run the same command again to resume.`);
    }
  };
  const inversion = { ...setting, plan, resume: progress?.checkpoint };
  try {
    return await guarded(stop, () => followInversion(session, inversion, { name, onStep, history: progress?.history }));
  } catch (error) {
    // The steps since the last checkpoint are sound, whatever went wrong after them.
    await Promise.resolve()
      .then(save)
      .catch(() => {});
    throw error;
  }
}

/** Runs a job in a folder, or goes on with it, and leaves the result and its report there. */
export function runJob(request: Job, folder: string, session: Session, options: RunOptions = {}): Promise<Run> {
  checkPlanning(request);
  return holdFolder(folder, RECORD, async () => {
    const earlier = readRecord(folder);
    const opened = earlier ? reopen(request, folder, earlier, session) : await begin(request, session);
    const { record, setting } = opened;
    const progress = readProgress(folder);
    const has = (name: string): boolean => existsSync(join(folder, name));
    if (record.verdict && progress && [REPORT, "velocity.rsf", "history.jsonl", "job.yaml"].every(has)) {
      session.warn(`The run in ${folder} has already finished.`);
      return { ...record.verdict, setting, model: progress.checkpoint.model, history: progress.history };
    }

    const { stage = 0, search } = progress?.checkpoint ?? {};
    const { text, event } = estimate({ ...setting, plan: record.job.plan }, session, stage);
    const where = { stage: stage + 1, iteration: search?.state.iteration ?? 0 };
    if (earlier)
      session.say(`Resuming ${folder} at stage ${where.stage}, iteration ${where.iteration}.`, {
        type: "resume",
        ...where,
      });
    if (!earlier || earlier.verdict) writeRecord(folder, { ...record, verdict: undefined });
    const yaml = printJob(relativeJob(record.job, folder), record.notes);
    if (!has("job.yaml")) writeAtomic(join(folder, "job.yaml"), yaml);
    session.say(text, event);

    const outcome = await iterate(opened, folder, progress, session, options).catch((error) => {
      // A job that is refused before its first step leaves the folder free for the mended one.
      if (!earlier && isInputError(error) && !readProgress(folder))
        for (const name of ["job.yaml", RECORD]) rmSync(join(folder, name));
      throw error;
    });
    writeModel(folder + sep, outcome.model);
    writeHistory(folder, outcome.history);
    const fits = {
      start: await assessFit({ ...setting, model: setting.start }),
      result: await assessFit({ ...setting, model: outcome.model }),
    };
    writeReport(folder, runReport({ ...opened, ...outcome, fits, yaml }));
    const { summary, skipped, cycleSkipped } = fits.result;
    writeRecord(folder, { ...record, verdict: { summary, skipped, cycleSkipped } });
    return { ...outcome, setting, summary, skipped, cycleSkipped };
  });
}
