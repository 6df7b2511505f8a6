import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { test } from "uvu";

type Body = () => void | Promise<void>;

const folder = process.env.EWALD_DATA ?? fileURLToPath(new URL("../../../shared/data", import.meta.url));

/** The path of a reference file, which is not part of the repository. */
export function sharedData(path: string): string {
  return join(folder, path);
}

/** A test that runs when `available` holds, and otherwise is counted as skipped and says what it `needs`. */
export function testIf(available: boolean, needs: string, title: string, body: Body): void {
  if (available) test(title, body);
  else {
    console.log(`skipped, needs ${needs}: ${title}`);
    test.skip(title, body);
  }
}

/** A test that reads `sharedData`. */
export function testWithData(title: string, body: Body): void {
  testIf(existsSync(folder), "the reference data (EWALD_DATA)", title, body);
}

/** A test that takes too long for `npm test`. CI runs it, `as` one that has other needs too if that is given. */
export function testSlow(title: string, body: Body, as: (title: string, body: Body) => void = test): void {
  if (process.env.EWALD_SLOW_TESTS) as(title, body);
  else testIf(false, "npm run test:all", title, body);
}
