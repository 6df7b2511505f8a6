import { join } from "node:path";
import { cli, libraries, root, runtimeDependencies } from "../workspace.mjs";
import { run, scratch } from "./scratch.mjs";

const folder = join(scratch, "tarballs");

export const published = [...libraries, cli];

export const tarballOf = ({ name, manifest }) => join(folder, `ewald-${name}-${manifest.version}.tgz`);

/** The tarballs of a library and of the siblings that it needs. */
export function tarballsFor(library) {
  const needed = new Set([library]);
  for (const { manifest } of needed)
    for (const other of libraries) if (runtimeDependencies(manifest)[other.manifest.name]) needed.add(other);
  return [...needed].map(tarballOf);
}

/** Packs with pnpm, which writes out `workspace:` ranges and adds the root's licence. */
export const buildAndPack = () => run(root, ["npm", "run", "pack:all", "--", "--pack-destination", folder]);
