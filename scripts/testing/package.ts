import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";

/**
 * The tests that every package has: each entry point exports exactly the `names` listed under it, and the first
 * `js` block of the README runs and prints something. `testUrl` is that of a file in the package's test folder.
 */
export function testPackage(testUrl: string, names: Record<string, string[]>): void {
  const inPackage = (path: string): URL => new URL(`../${path}`, testUrl);
  for (const [entry, expected] of Object.entries(names))
    test(`${entry}.ts exports its public names and no others`, async () => {
      assert.equal(Object.keys(await import(inPackage(`src/${entry}.ts`).href)).sort(), [...expected].sort());
    });

  test("the README's example runs", () => {
    const example = /```js\n([\s\S]*?)```/.exec(readFileSync(inPackage("README.md"), "utf8"));
    assert.ok(example, "the README has a js block");
    const path = fileURLToPath(inPackage(`readme-example-${process.pid}.mts`));
    writeFileSync(path, example[1]);
    try {
      const printed = execFileSync(process.execPath, ["--import", "tsx", path], { encoding: "utf8" });
      assert.ok(printed.trim());
      assert.not.match(printed, /\bNaN\b|\bundefined\b/);
    } finally {
      rmSync(path);
    }
  });
}
