import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { testIf } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadBackend } from "../src/index.ts";

const native = (await loadBackend("auto")).name === "native";
const root = mkdtempSync(join(tmpdir(), "ewald-test-"));
test.after(() => rmSync(root, { recursive: true }));

function load(choice, env) {
  const script = `import { loadBackend } from "./src/index.ts";
    await loadBackend("${choice}"); console.log((await loadBackend("${choice}")).name);`;
  const options = { env: { ...process.env, ...env }, encoding: "utf8" };
  return spawnSync(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], options);
}

test("with no compiler, auto says so once and uses WebAssembly", () => {
  const { stdout, stderr } = load("auto", { CC: "no-such-compiler" });
  assert.is(stdout.trim(), "wasm");
  assert.is(stderr.match(/no-such-compiler" failed/g).length, 1);
});

test("with no compiler, native is refused with the reason", () => {
  const { status, stderr } = load("native", { CC: "no-such-compiler" });
  assert.is(status, 1);
  assert.match(stderr, "Native kernels are not available");
});

testIf(native, "a C compiler", "the cache is private, and a damaged entry is built again", () => {
  const env = { EWALD_CACHE: join(root, "private") };
  const folder = join(env.EWALD_CACHE, "kernels");
  load("native", env);
  assert.is(statSync(folder).mode & 0o777, 0o700);
  const [entry] = readdirSync(folder);
  writeFileSync(join(folder, entry), "");
  assert.is(load("native", env).stdout.trim(), "native");
  assert.ok(statSync(join(folder, entry)).size > 0);
});

testIf(native, "a C compiler", "a cache that others can write to is not used", () => {
  const folder = join(root, "open", "kernels");
  mkdirSync(folder, { recursive: true });
  chmodSync(folder, 0o777);
  assert.is(load("native", { EWALD_CACHE: join(root, "open") }).stdout.trim(), "native");
  assert.equal(readdirSync(folder), []);
});

test.run();
