// Installs and runs everything outside the checkout, as its users would: `npm run check:release -- [CHECK...]`.
import { rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { choose } from "../choose.mjs";
import { libraries } from "../workspace.mjs";
import { checkCliTarball, checkGitInstall, checkGlobalInstall, checkRootTarball } from "./command.mjs";
import { checkConsumer } from "./consumer.mjs";
import { checkLibrary } from "./library.mjs";
import { scratch } from "./scratch.mjs";
import { buildAndPack } from "./tarballs.mjs";
import { checkVersions } from "./versions.mjs";

let packing;
const packed = (check) => async () => {
  packing ??= buildAndPack();
  await packing;
  await check();
};

/** The longest come first, so that the cores finish together. */
const checks = {
  consumer: packed(checkConsumer),
  git: checkGitInstall,
  pack: checkRootTarball,
  global: checkGlobalInstall,
  cli: packed(checkCliTarball),
  ...Object.fromEntries(libraries.map((library) => [library.name, packed(() => checkLibrary(library))])),
  versions: checkVersions,
};

process.on("exit", () => process.exitCode === 1 || rmSync(scratch, { recursive: true }));

const waiting = choose(Object.keys(checks), "check");
const failed = [];

async function work() {
  for (let name = waiting.shift(); name; name = waiting.shift()) {
    const started = Date.now();
    try {
      await checks[name]();
      console.log(`ok     ${name} (${Math.round((Date.now() - started) / 1000)} s)`);
    } catch (error) {
      failed.push(name);
      console.log(`FAILED ${name}: ${error.message}`);
    }
  }
}

await Promise.all(Array.from({ length: Math.min(4, availableParallelism()) }, work));
if (failed.length > 0) console.log(`Failed: ${failed.join(", ")}. Their files are kept in ${scratch}.`);
process.exitCode = failed.length === 0 ? 0 : 1;
