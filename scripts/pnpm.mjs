// Runs the pinned pnpm with only Node and npm at hand: `node scripts/pnpm.mjs ARGUMENT...`.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Returns pnpm's exit status. `options` are those of `spawnSync`. */
export function pnpm(args, options = {}) {
  const { packageManager } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" };
  const settings = { cwd: root, env, stdio: "inherit", shell: process.platform === "win32", ...options };
  return spawnSync("npx", ["--yes", "--prefer-offline", packageManager, ...args], settings).status ?? 1;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) process.exitCode = pnpm(process.argv.slice(2));
