import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { environment } from "../pnpm.mjs";
import { root, trackedFiles } from "../workspace.mjs";

/** The folder outside the checkout in which everything is installed. */
export const scratch = realpathSync(mkdtempSync(join(tmpdir(), "ewald-release-")));

/** A user's environment, with none of the checkout's tools. */
const outside = {
  ...Object.fromEntries(Object.entries(environment).filter(([name]) => !/^(EWALD_|NODE_PATH$|REDIS_URL$)/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
};

/** Resolves to what a program prints on standard output, or rejects with all that it printed. */
export function run(cwd, [program, ...args], variables = {}) {
  const options = { cwd, env: { ...outside, ...variables }, maxBuffer: 2 ** 26, timeout: 20 * 60_000 };
  return new Promise((resolve, reject) =>
    execFile(program, args, options, (error, stdout) =>
      error ? reject(new Error(`In ${cwd}: ${error.message}${stdout}`)) : resolve(stdout),
    ),
  );
}

/** A new folder with these files in it. */
export function folderWith(name, files = {}) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [path, text] of Object.entries(files)) writeFileSync(join(folder, path), text);
  return folder;
}

/** A new project in which npm has installed what `args` name. */
export async function projectWith(name, args) {
  // With a registry that is no address, a sibling that the tarballs do not satisfy is an error. npm looks each one up
  // all the same, and would wait over a minute between its tries.
  const settings = "@ewald:registry=file:///no-registry/\nfetch-retry-mintimeout=20\n";
  const folder = folderWith(name, { "package.json": "{}", ".npmrc": settings });
  await run(folder, ["npm", "install", ...args]);
  return folder;
}

/** A new repository of the work tree as it stands, so that changes can be checked before they are committed. */
export async function freshClone(name) {
  const folder = folderWith(name);
  for (const path of trackedFiles()) cpSync(join(root, path), join(folder, path));
  const settings = ["user.name=check", "user.email=", "commit.gpgsign=false"].flatMap((setting) => ["-c", setting]);
  for (const args of [
    ["init", "-b", "main"],
    ["add", "-A"],
    ["commit", "-m", "Snapshot"],
  ])
    await run(folder, ["git", ...settings, ...args]);
  return folder;
}
