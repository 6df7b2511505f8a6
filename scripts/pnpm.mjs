// Runs the pinned pnpm with only Node and npm at hand: `node scripts/pnpm.mjs ARGUMENT...`.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { manifestOf, root } from "./workspace.mjs";

/** npm hands its flags on to scripts as variables. These are meant for that one command, and npx and pnpm would obey. */
const ONE_COMMAND =
  /^npm_config_(global|location|(local_|global_)?prefix|force|dry_run|json|omit|include|optional|production|save|loglevel)$/i;

/** The environment for a package manager that a script starts. */
export const environment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ONE_COMMAND.test(name))),
  TURBO_TELEMETRY_DISABLED: "1",
  TURBO_NO_UPDATE_NOTIFIER: "1",
};

/** Returns pnpm's exit status. `options` are those of `spawnSync`. */
export function pnpm(args, options = {}) {
  const settings = { cwd: root, env: environment, stdio: "inherit", shell: process.platform === "win32", ...options };
  return (
    spawnSync("npx", ["--yes", "--prefer-offline", manifestOf(root).packageManager, ...args], settings).status ?? 1
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) process.exitCode = pnpm(process.argv.slice(2));
