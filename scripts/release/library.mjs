import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { importsOf, modulesIn, packageOf, unmentioned } from "../imports.mjs";
import { manifestOf, runtimeDependencies } from "../workspace.mjs";
import { projectWith, run } from "./scratch.mjs";
import { tarballsFor } from "./tarballs.mjs";

/** What a user imports: "@ewald/formats" and "@ewald/formats/node". */
export const entryPoints = ({ manifest }) => Object.keys(manifest.exports).map((key) => manifest.name + key.slice(1));

/** An installed package has its licence and README, and its build imports nothing that it does not declare. */
export function checkContents(installed, build = "dist") {
  for (const file of ["LICENSE", "README.md"]) assert.ok(existsSync(join(installed, file)), `${file} is missing`);
  const declared = runtimeDependencies(manifestOf(installed));
  const modules = modulesIn(join(installed, build));
  const imported = new Set(modules.flatMap(importsOf).map(packageOf));
  assert.deepEqual(
    [...imported].filter((name) => name && !declared[name]),
    [],
    "imported and not declared",
  );
  assert.deepEqual(unmentioned(Object.keys(declared), modules), [], "declared and not imported");
}

function toCommonJs(example) {
  const body = example
    .replace(/^import \* as (\w+) from (".*");/gm, "const $1 = require($2);")
    .replace(
      /^import (\{[^}]*\}) from (".*");/gm,
      (_, names, from) => `const ${names.replaceAll(" as ", ": ")} = require(${from});`,
    );
  return `(async () => {\n${body}\n})();\n`;
}

/** Installs a library in an empty folder, and runs its README's example both ways to the same output. */
export async function checkLibrary(library) {
  const folder = await projectWith(library.name, tarballsFor(library));
  const installed = join(folder, "node_modules", library.manifest.name);
  checkContents(installed);

  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(installed, "README.md"), "utf8"));
  const loadAll = entryPoints(library).map((entry, i) => `import * as entry${i} from "${entry}";\n`);
  const source = loadAll.join("") + example;
  writeFileSync(join(folder, "example.mjs"), source);
  writeFileSync(join(folder, "example.cjs"), toCommonJs(source));
  // Later releases of Node 20 can require an ES module, and would hide a build that the earlier ones cannot load.
  const strict = ["--no-experimental-require-module"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));
  const printed = await run(folder, ["node", "example.mjs"]);
  assert.match(printed, /\S/);
  assert.doesNotMatch(printed, /\bNaN\b|\bundefined\b/);
  assert.equal(await run(folder, ["node", ...strict, "example.cjs"]), printed);
}
