// Writes job.schema.json and the tables of keys in docs/cli.md from the job's schema.
import { writeFileSync } from "node:fs";
import { referenceFiles } from "./reference.ts";

for (const { url, text } of referenceFiles()) writeFileSync(url, text);
