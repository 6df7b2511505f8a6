import { readdirSync, readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { join } from "node:path";

// Importing it would have Node scan its nine megabytes for the names that it exports.
const typescript = createRequire(import.meta.url)("typescript");

/** The paths of the scripts and declarations under a folder. */
export function modulesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => /\.[cm]?[jt]s$/.test(path))
    .map((path) => join(folder, path));
}

/** All that a file imports, re-exports or requires, types included. */
export function importsOf(path) {
  return typescript
    .preProcessFile(readFileSync(path, "utf8"), true, true)
    .importedFiles.map(({ fileName }) => fileName);
}

/** The npm package that an import names, if it names one. */
export function packageOf(specifier) {
  return specifier.startsWith(".") || isBuiltin(specifier) ? undefined : /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
}

/** Those of `names` that the files do not mention, be it in an import or, as with fonts, in the path of a file. */
export function unmentioned(names, paths) {
  const text = paths.map((path) => readFileSync(path, "utf8")).join("\n");
  return names.filter((name) => !new RegExp(`["'\`]${name.replace("@types/", "")}["'\`/]`).test(text));
}
