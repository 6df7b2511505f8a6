// Runs `changeset version`, then gives the root, which changesets does not manage, the version of the command.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli, manifestOf, root } from "./workspace.mjs";

const changeset = join(root, "node_modules/@changesets/cli/bin.js");
execFileSync(process.execPath, [changeset, "version"], { cwd: root, stdio: "inherit" });

const manifest = { ...manifestOf(root), version: manifestOf(cli.folder).version };
writeFileSync(join(root, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
