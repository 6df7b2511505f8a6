// Runs every package's tests through turbo, and ends with one line summed from what uvu reported.
// `npm test -- NAME...` runs those of some packages.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { choose } from "./choose.mjs";
import { pnpm } from "./pnpm.mjs";
import { apps, libraries } from "./workspace.mjs";

const tested = [...libraries, ...apps].filter(({ manifest }) => manifest.scripts?.test);
const chosen = choose(
  tested.map(({ name }) => name),
  "package",
);
const projects = tested.filter(({ name }) => chosen.includes(name));

const started = Date.now();
const filters = projects.map(({ manifest }) => `--filter=${manifest.name}`);
const status = pnpm(["turbo", "run", "test", ...filters, "--continue=always", "--log-order=grouped", "--ui=stream"]);

const sum = { passed: 0, failed: 0, skipped: 0 };
for (const { folder } of projects) {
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
