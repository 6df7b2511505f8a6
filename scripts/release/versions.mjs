import assert from "node:assert/strict";
import { symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { manifestOf, root } from "../workspace.mjs";
import { freshClone, run } from "./scratch.mjs";
import { published } from "./tarballs.mjs";

/** A change to one library gives every package and the root one new version. */
export async function checkVersions() {
  const clone = await freshClone("versions");
  symlinkSync(join(root, "node_modules"), join(clone, "node_modules"));
  writeFileSync(join(clone, ".changeset/trial.md"), '---\n"@ewald/optimize": patch\n---\n\nA trial.\n');
  await run(clone, ["node", "scripts/version.mjs"]);
  const { version } = manifestOf(clone);
  assert.notEqual(version, manifestOf(root).version);
  for (const { folder, name } of published)
    assert.equal(manifestOf(join(clone, relative(root, folder))).version, version, `${name} is not at ${version}`);
}
