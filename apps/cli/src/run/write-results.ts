import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encodeModel } from "@ewald/formats";
import { writeAtomic } from "@ewald/formats/node";
import { type Field, InputError } from "@ewald/grid";
import { printJob, relativeJob } from "../job/print.ts";
import type { Job } from "../job/schema.ts";
import { announceReport, type Report, writeReport } from "../report/page.ts";
import type { Output } from "../terminal/output.ts";
import { holdFolder } from "./hold-folder.ts";

export interface Results {
  readonly report: Report;
  /** They join the last event of `--json`. */
  readonly figures: object;
  /** By the names of their RSF files, less the extension. */
  readonly fields: Record<string, Field>;
}

/** Puts a job's results in a folder, with the job as NAME.yaml. It writes over those of the same job alone. */
export function writeResults(
  { job, name, folder }: { job: Job; name: string; folder: string },
  output: Output,
  compute: () => Promise<Results>,
): Promise<void> {
  const listing = { name: `${name}.yaml`, text: printJob(relativeJob(job, folder), []) };
  const path = join(folder, listing.name);
  return holdFolder(folder, listing.name, async () => {
    if (existsSync(path) && readFileSync(path, "utf8") !== listing.text)
      throw new InputError(
        "other-job",
        `${folder} holds another ${name}. Nothing was changed; give another folder with --out.`,
      );
    const { report, figures, fields } = await compute();
    writeAtomic(path, listing.text);
    for (const [file, field] of Object.entries(fields))
      writeAtomic(join(folder, `${file}.rsf`), encodeModel(`${file}.rsf`, field));
    writeReport(folder, { ...report, sections: [...report.sections, { heading: "Job", listing }] });
    announceReport(output, folder, report.summary, figures);
  });
}
