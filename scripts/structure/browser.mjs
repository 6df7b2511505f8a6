import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { importsOf, modulesIn } from "../imports.mjs";
import { libraries, root } from "../workspace.mjs";
import { isNodeOnly } from "./rows.mjs";

/** Imports of Node that a browser would reach, from a library's main entry point or from the web page. */
export function* browserFaults() {
  const entries = libraries
    .filter(({ manifest }) => !isNodeOnly(manifest.name))
    .map(({ folder, manifest }) => join(folder, manifest.exports["."].browser ? "src/browser.ts" : "src/index.ts"));
  const reached = new Set([...entries, ...modulesIn(join(root, "apps/demos/src"))]);
  for (const path of reached)
    for (const specifier of importsOf(path)) {
      if (isBuiltin(specifier) || isNodeOnly(specifier))
        yield `${relative(root, path)} is loaded by browsers and imports ${specifier}`;
      const next = resolve(dirname(path), specifier);
      if (specifier.startsWith(".") && existsSync(next)) reached.add(next);
    }
}
