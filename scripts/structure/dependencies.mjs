import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { importsOf, modulesIn, packageOf, unmentioned } from "../imports.mjs";
import { apps, cli, libraries, manifestOf, root, runtimeDependencies } from "../workspace.mjs";

/** The command bundles the libraries, and declares for them what cannot be bundled. */
const isForLibrary = (name, range) => libraries.some(({ manifest }) => runtimeDependencies(manifest)[name] === range);

/** Where a package.json disagrees with its source, and the root's with the command's. */
export function* dependencyFaults() {
  for (const project of [...libraries, ...apps]) {
    const { folder, manifest } = project;
    const sources = modulesIn(join(folder, "src"));
    const runtime = runtimeDependencies(manifest);
    // A development dependency in source is bundled. The release check holds each build to the others.
    const declared = { ...runtime, ...manifest.devDependencies };
    for (const name of new Set(sources.flatMap(importsOf).map(packageOf)))
      if (name && !declared[name]) yield `${manifest.name} imports ${name} and does not declare it`;
    for (const name of unmentioned(Object.keys(runtime), sources))
      if (project !== cli || !isForLibrary(name, runtime[name]))
        yield `${manifest.name} declares ${name}@${runtime[name]}, which neither it nor a library that it bundles uses`;
  }
  for (const key of ["version", "engines", "dependencies", "optionalDependencies"])
    if (!isDeepStrictEqual(manifestOf(root)[key], cli.manifest[key]))
      yield `The root installs the command, so "${key}" must be the same in package.json and apps/cli/package.json`;
}
