// Runs the uvu tests of the package in the working folder on TypeScript source: `node ../../scripts/uvu.mjs [PATTERN]`.
import { fileURLToPath } from "node:url";
import { register } from "tsx/esm/api";
import { parse } from "uvu/parse";
import { run } from "uvu/run";

process.env.TSX_TSCONFIG_PATH = fileURLToPath(new URL("../tsconfig.test.json", import.meta.url));
register({ tsconfig: process.env.TSX_TSCONFIG_PATH });
const { suites } = await parse("test", `${process.argv[2] ?? ""}.*\\.test\\.ts$`);
await run(suites, { bail: false });
