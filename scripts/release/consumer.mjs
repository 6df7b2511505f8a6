import { copyFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { isNodeOnly } from "../structure/rows.mjs";
import { libraries, root } from "../workspace.mjs";
import { entryPoints } from "./library.mjs";
import { projectWith, run } from "./scratch.mjs";
import { published, tarballOf } from "./tarballs.mjs";

/** Installed for the check alone, so that nobody's `npm start` waits for them. */
const LINTERS = ["publint@0.3.25", "@arethetypeswrong/core@0.18.5"];

const tool = (path) => join(root, "node_modules", path);

/** A module that uses every entry point. The refused call shows that types have not decayed to `any`. */
function consumerOf(entries) {
  return [
    ...entries.map((entry, i) => `export * as entry${i} from "${entry}";`),
    'import { createGrid, view } from "@ewald/grid";',
    "const field = { grid: createGrid({ nx: 2, nz: 2, dx: 1 }), data: new Float32Array(4) };",
    "// @ts-expect-error",
    'view(field).get("a");',
  ].join("\n");
}

/** Checks all the libraries in one project: with linters, with TypeScript for Node and browsers, and with a bundler. */
export async function checkConsumer() {
  const folder = await projectWith("consumer", [...libraries.map(tarballOf), ...LINTERS]);
  copyFileSync(new URL("lint-tarballs.mjs", import.meta.url), join(folder, "lint.mjs"));
  await run(folder, ["node", "lint.mjs", ...published.map(tarballOf)]);

  const entries = libraries.flatMap(entryPoints);
  for (const name of ["node.mts", "node.cts"]) writeFileSync(join(folder, name), consumerOf(entries));
  writeFileSync(join(folder, "browser.mts"), consumerOf(entries.filter((entry) => !isNodeOnly(entry))));
  const typeCheck = (files, options) => {
    const compilerOptions = { strict: true, noEmit: true, target: "es2022", skipDefaultLibCheck: true, ...options };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ files, compilerOptions }));
    return run(folder, ["node", tool("typescript/bin/tsc")]);
  };
  await typeCheck(["node.mts", "node.cts"], {
    module: "node16",
    lib: ["es2022"],
    typeRoots: [tool("@types")],
    types: ["node"],
  });
  await typeCheck(["browser.mts"], { module: "preserve", customConditions: ["browser"], types: [] });

  const esbuild = createRequire(createRequire(import.meta.url).resolve("tsup"))("esbuild");
  await esbuild.build({
    entryPoints: [join(folder, "browser.mts")],
    bundle: true,
    format: "esm",
    platform: "browser",
    write: false,
    logLevel: "silent",
  });
}
