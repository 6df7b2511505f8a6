// Runs every package's tests through turbo, and ends with one line summed from what uvu reported.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pnpm } from "./pnpm.mjs";
import { apps, libraries } from "./workspace.mjs";

const folders = [...libraries, ...apps].filter(({ manifest }) => manifest.scripts?.test).map(({ folder }) => folder);

const started = Date.now();
const status = pnpm(["turbo", "run", "test", "--continue=always", "--log-order=grouped", "--ui=stream"]);

const sum = { passed: 0, failed: 0, skipped: 0 };
for (const folder of folders) {
  const path = join(folder, ".turbo/results.json");
  const results = existsSync(path) && JSON.parse(readFileSync(path, "utf8"));
  if (results && results.finished >= started) for (const key of Object.keys(sum)) sum[key] += results[key];
  else {
    console.log(`The tests of ${folder} did not finish.`);
    sum.failed++;
  }
}
if (status !== 0 && sum.failed === 0) sum.failed++;
console.log(`${sum.passed} passed, ${sum.failed} failed${sum.skipped ? `, ${sum.skipped} skipped` : ""}`);
process.exitCode = sum.failed === 0 ? 0 : 1;
