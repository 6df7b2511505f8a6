// Installs the workspace if the lock file has changed, and builds the command. It prints to standard error alone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pnpm, root } from "./pnpm.mjs";

const stdio = ["ignore", 2, 2];
const installed = join(root, "node_modules/.pnpm/lock.yaml");

if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync(join(root, "pnpm-lock.yaml")))) {
  const status = pnpm(
    [
      "install",
      "--frozen-lockfile",
      "--prod=false",
      "--config.confirmModulesPurge=false",
      "--reporter=append-only",
      "--loglevel=warn",
    ],
    { stdio },
  );
  if (status !== 0) process.exit(status);
}

const tsup = join(root, "node_modules/tsup/dist/cli-default.js");
process.exitCode = spawnSync(process.execPath, [tsup], { cwd: join(root, "apps/cli"), stdio }).status ?? 1;
