import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, trackedFiles } from "../workspace.mjs";

const MACHINE_PATH = /(?<![\w.~})-])\/(home|Users|root|work|tmp)\/\w[^\s"'`]*/;
const REGISTRY = /\bregistry\.[\w.-]+\.(org|com|net|io)\b|\bregistry *[=:] *"?https?:\S+/;
const LOCKED_ADDRESS = /\btarball: \S+/;

/** What would tie a clone to one machine: its paths, or the registry that it happens to use. */
export function* portabilityFaults() {
  const ours = execFileSync("npm", ["config", "get", "registry"], {
    encoding: "utf8",
    shell: process.platform === "win32",
  });
  const { host } = new URL(ours);
  for (const path of trackedFiles()) {
    const text = readFileSync(join(root, path), "utf8");
    if (text.includes("\0")) continue;
    const patterns = [MACHINE_PATH, REGISTRY, ...(path === "pnpm-lock.yaml" ? [LOCKED_ADDRESS] : [])];
    for (const [index, line] of text.split("\n").entries()) {
      const found = line.includes(host) ? host : patterns.map((pattern) => pattern.exec(line)?.[0]).find(Boolean);
      if (found) yield `${path}:${index + 1} names a registry or a path of one machine: ${found}`;
    }
  }
}
