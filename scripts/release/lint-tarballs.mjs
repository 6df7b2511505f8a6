// Holds tarballs to publint and Are the Types Wrong: `node lint-tarballs.mjs TARBALL...`, where those two are installed.
import { readFileSync } from "node:fs";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { formatMessage } from "publint/utils";

for (const path of process.argv.slice(2)) {
  const bytes = new Uint8Array(readFileSync(path));
  const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: "warning" });
  const faults = messages.map((message) => formatMessage(message, pkg));
  if (pkg.exports) {
    const { types, problems } = await checkPackage(createPackageFromTarballData(bytes));
    faults.push(...(types ? problems.map((problem) => JSON.stringify(problem)) : ["has no types"]));
  }
  for (const fault of faults) console.error(`${pkg.name}: ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
