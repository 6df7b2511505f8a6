// Runs the uvu tests of the package in the working folder on TypeScript source: `node ../../scripts/uvu.mjs [PATTERN]`.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { register } from "tsx/esm/api";
import { parse } from "uvu/parse";
import { run } from "uvu/run";

process.env.TSX_TSCONFIG_PATH = fileURLToPath(new URL("../tsconfig.test.json", import.meta.url));
register({ tsconfig: process.env.TSX_TSCONFIG_PATH });

// uvu gives its counts only in print.
const counts = {};
const write = process.stdout.write.bind(process.stdout);
process.stdout.write = (chunk, ...rest) => {
  const match = /^\n {2}(Total|Passed|Skipped): +(\d+)$/.exec(stripVTControlCharacters(String(chunk)));
  if (match) counts[match[1]] = Number(match[2]);
  return write(chunk, ...rest);
};

const { suites } = await parse("test", `${process.argv[2] ?? ""}.*\\.test\\.ts$`);
await run(suites, { bail: false });

// uvu itself exits with 0 when a `before` hook throws and its tests never run.
const results = { passed: counts.Passed, failed: counts.Total - counts.Passed, skipped: counts.Skipped };
if (results.failed !== 0) process.exitCode = 1;
mkdirSync(".turbo", { recursive: true });
writeFileSync(".turbo/results.json", JSON.stringify({ ...results, finished: Date.now() }));
