import { dirname, join, relative, resolve, sep } from "node:path";
import { importsOf, modulesIn, packageOf } from "../imports.mjs";
import { apps, libraries, root, runtimeDependencies } from "../workspace.mjs";
import { rows } from "./rows.mjs";

const rowOf = (name) => rows.findIndex((row) => row.includes(name));

/** Imports and dependencies that do not go up the rows. Tests may use any library, as a development dependency. */
export function* directionFaults() {
  for (const project of [...libraries, ...apps]) {
    const { name, folder, manifest } = project;
    const row = apps.includes(project) ? rows.length : rowOf(name);
    if (row < 0) yield `${manifest.name} has no row in scripts/structure/rows.mjs`;
    const above = rows.slice(0, row).flatMap((names) => names.map((other) => `@ewald/${other}`));
    const forbidden = (other) => other?.startsWith("@ewald/") && !above.includes(other);

    for (const other of Object.keys({ ...runtimeDependencies(manifest), ...manifest.peerDependencies }))
      if (forbidden(other)) yield `${manifest.name} depends on ${other}, which is not in a row above it`;
    for (const path of modulesIn(join(folder, "src")))
      for (const specifier of importsOf(path)) {
        const said = `${relative(root, path)} imports ${specifier}`;
        if (forbidden(packageOf(specifier))) yield `${said}, which is not in a row above it`;
        if (/^[./]/.test(specifier) && !resolve(dirname(path), specifier).startsWith(folder + sep))
          yield `${said}, a path outside its package`;
      }
  }
}
