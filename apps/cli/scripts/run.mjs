// Runs a script of this folder on TypeScript source: `node scripts/run.mjs NAME [ARGUMENT...]`.
import { fileURLToPath } from "node:url";
import { register } from "tsx/esm/api";

register({ tsconfig: fileURLToPath(new URL("../../../tsconfig.test.json", import.meta.url)) });
await import(`./${process.argv.splice(2, 1)}.ts`);
