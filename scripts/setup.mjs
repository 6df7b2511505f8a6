// Installs the workspace if the lock file has changed, and builds the command. It prints to standard error alone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pnpm } from "./pnpm.mjs";
import { cli, root } from "./workspace.mjs";

const stdio = ["ignore", 2, 2];
const installed = join(root, "node_modules/.pnpm/lock.yaml");

// `npm install` lays out the root's dependencies in its own way, ignoring the lock file, and none of the packages'.
if (existsSync(join(root, "node_modules/.package-lock.json"))) rmSync(join(root, "node_modules"), { recursive: true });

if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync(join(root, "pnpm-lock.yaml")))) {
  const status = pnpm(
    [
      "install",
      "--frozen-lockfile",
      "--prod=false",
      // Or `prepare` would run this script again.
      "--ignore-scripts",
      "--config.confirmModulesPurge=false",
      "--reporter=append-only",
      "--loglevel=warn",
    ],
    { stdio },
  );
  if (status !== 0) process.exit(status);
  // With no lock file of its own, a later `npm install` would start from pnpm's links, and crash on them.
  writeFileSync(join(root, "package-lock.json"), '{ "lockfileVersion": 3, "packages": {} }\n');
}

const tsup = join(root, "node_modules/tsup/dist/cli-default.js");
process.exitCode = spawnSync(process.execPath, [tsup], { cwd: cli.folder, stdio }).status ?? 1;
