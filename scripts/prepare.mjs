// The `prepare` script: `npm pack`, an install from git and `npm install` in a clone all end with a built command.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { manifestOf, root } from "./workspace.mjs";

/**
 * To install from git with `-g`, npm runs a second `npm install` in a temporary clone. That one inherits `-g`, and
 * replaces the package's folder with a link to the clone, through which npm would unpack the package and so lose it.
 * The root's `bundleDependencies` are for the same fault: npm unpacks a package that has any before it unpacks the
 * other dependencies, which the link would otherwise displace.
 */
function restoreGlobalFolder() {
  const { npm_config_global: global, npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: inner } = process.env;
  if (global !== "true" || inner || !basename(root).startsWith("git-clone")) return;
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", manifestOf(root).name);
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(root)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

restoreGlobalFolder();
await import("./setup.mjs");
