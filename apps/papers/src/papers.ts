import { join, resolve } from "node:path";
import { writeAtomic } from "@ewald/formats/node";
import { isInputError } from "@ewald/grid";
import { Argument, Command } from "commander";
import { experiments } from "./experiments.ts";
import { readMarmousi } from "./models.ts";
import { picture } from "./picture.ts";
import { runExperiment } from "./run-experiment.ts";
import { table } from "./table.ts";

/** npm runs a script in the package's folder, and paths are meant from where it was called. */
const asTyped = (path: string): string => resolve(process.env.INIT_CWD ?? "", path);

async function rerun(folder: string, names: string[], options: { out: string; workers?: string }): Promise<void> {
  const [marmousi, out] = [readMarmousi(asTyped(folder)), asTyped(options.out)];
  const flags = options.workers ? ["--workers", options.workers] : [];
  for (const name of names.length > 0 ? names : Object.keys(experiments)) {
    const experiment = experiments[name];
    const inputs = experiment.inputs(marmousi);
    const rows = runExperiment(experiment, inputs, join(out, name), flags);
    const path = join(out, `papers-${name}.png`);
    writeAtomic(path, await picture(inputs, rows));
    console.log(`${experiment.title}\n\n${table(rows)}\n\nPicture: ${path}\n`);
  }
  console.log("An error is the result's over the start's; that of the long wavelengths is in brackets.");
}

await new Command("npm run papers --")
  .description("Reruns the papers' Marmousi experiments beside their baselines. The same command resumes.")
  .argument("<folder>", "holds marmousi_true_velocity.rsf and marmousi_true_density.rsf")
  .addArgument(new Argument("[names...]", "all by default").choices(Object.keys(experiments)))
  .option("--out <folder>", "where the data, runs and pictures go", "ewald-papers")
  .option("--workers <count>", "threads that compute; one for each core by default")
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .action(rerun)
  .parseAsync()
  .catch((error) => {
    if (!isInputError(error)) throw error;
    console.error(error.message);
    process.exitCode = 2;
  });
