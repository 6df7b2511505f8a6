import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** What is installed with a package, as ranges by name. */
export const runtimeDependencies = (manifest) => ({ ...manifest.dependencies, ...manifest.optionalDependencies });

function projectsIn(group) {
  return readdirSync(join(root, group))
    .map((name) => ({ name, folder: join(root, group, name) }))
    .filter(({ folder }) => existsSync(join(folder, "package.json")))
    .map((project) => ({ ...project, manifest: manifestOf(project.folder) }));
}

export const libraries = projectsIn("packages");
export const apps = projectsIn("apps");
export const cli = apps.find(({ name }) => name === "cli");

/** The files that git tracks or would add, relative to the root. */
export function trackedFiles() {
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  return execFileSync("git", listing, { cwd: root, encoding: "utf8" })
    .split("\0")
    .filter((path) => path && existsSync(join(root, path)));
}
