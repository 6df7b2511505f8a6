import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as assert from "uvu/assert";

/** The built command that the tests run. */
export const command = process.env.EWALD_COMMAND ?? fileURLToPath(new URL("../dist/ewald.js", import.meta.url));
if (!existsSync(command)) throw new Error(`${command} is missing. Build it with \`npm run setup\`.`);

const root = mkdtempSync(join(tmpdir(), "ewald-test-"));
const living = new Set<ReturnType<typeof spawn>>();
process.on("exit", () => {
  for (const child of living) child.kill("SIGKILL");
  rmSync(root, { recursive: true, force: true });
});

/** A new folder with these files in it. It is removed when the tests end. */
export function folderWith(files: Record<string, string | Uint8Array | Iterable<Uint8Array>> = {}) {
  const folder = mkdtempSync(join(root, "case-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const whole = typeof contents === "string" || contents instanceof Uint8Array;
    writeFileSync(join(folder, name), whole ? contents : Buffer.concat([...contents]));
  }
  return folder;
}

export interface Options {
  env?: Record<string, string>;
  /** What runs the command, such as a shell that sets a limit. */
  through?: string[];
  /** Another build of the command. */
  command?: string;
  /** In milliseconds; 0 for none. */
  timeout?: number;
}

/** Starts `ewald ARGS` in a folder. A string of arguments is split at its spaces. */
export function start(folder: string, args: string | string[], options: Options = {}) {
  const words = typeof args === "string" ? args.split(" ").filter(Boolean) : args;
  const [program, ...rest] = [...(options.through ?? []), process.execPath, options.command ?? command, ...words];
  const env = { ...process.env, EWALD_REDIS_URL: undefined, EWALD_DEBUG: undefined, ...options.env };
  const child = spawn(program, rest, { cwd: folder, env, timeout: options.timeout ?? 300_000, killSignal: "SIGKILL" });
  living.add(child);
  const printed = { stdout: "", stderr: "" };
  const watchers = new Set<() => void>();
  for (const name of ["stdout", "stderr"] as const)
    child[name].setEncoding("utf8").on("data", (text) => {
      printed[name] += text;
      for (const watcher of watchers) watcher();
    });
  const ended = new Promise<typeof printed & { status: number | null; signal: string | null }>((resolve, reject) =>
    child.on("error", reject).on("close", (status, signal) => {
      living.delete(child);
      resolve({ ...printed, status, signal });
    }),
  );
  /** Resolves once the command has printed something that matches, and rejects if it ends first. */
  const prints = (pattern: RegExp) =>
    new Promise<void>((resolve, reject) => {
      const look = () => pattern.test(printed.stdout + printed.stderr) && resolve();
      watchers.add(look);
      look();
      ended.then(({ stderr }) => reject(new Error(`ewald ended before it printed ${pattern}:\n${stderr}`)));
    });
  return { child, ended, prints };
}

/** Runs the command, which must succeed. `events()` are its lines of `--json`. */
export async function ewald(folder: string, args: string | string[], options?: Options) {
  const result = await start(folder, args, options).ended;
  assert.is(result.status, 0, `ewald ${args} failed:\n${result.stderr}`);
  const events = () =>
    result.stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  return { ...result, events };
}

/** Runs the command, which must refuse its input with status 2, no stack trace, and a message that has each of `says`. */
export async function refused(folder: string, args: string | string[], ...says: (string | RegExp)[]) {
  const { status, stderr } = await start(folder, args).ended;
  assert.is(status, 2, `ewald ${args} ended with status ${status}:\n${stderr}`);
  assert.not.match(stderr, /\n\s+at |undefined|\[object/, stderr);
  for (const said of says) assert.match(stderr, said, `${said} is not in:\n${stderr}`);
  return stderr;
}

/** What `--json` has printed after so many iterations. */
export const iterations = (count: number) => new RegExp(`(?:"type":"iteration"[^]*?){${count}}`);
